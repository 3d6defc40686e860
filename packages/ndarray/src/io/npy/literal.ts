// The Python literals that .npy headers hold, read as data and never evaluated.

export type Literal = string | number | boolean | Literal[] | Map<Literal, Literal>;

/** A header nests two deep; only the record dtypes, which are refused, go further. */
const MAX_DEPTH = 32;

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/**
 * The value of `text`. Tuples and lists both become arrays. Throws a SyntaxError on anything else,
 * and a RangeError past the limit of nesting.
 */
export function parseLiteral(text: string): Literal {
  // Python 2 wrote long integers as 3L, and Unicode strings as u'…'.
  const tokens = /\s*(?:[ub]?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(-?\d+)L?|(True|False|[{}()[\]:,]|$))/y;
  let token: RegExpExecArray;
  const fail = (): never => {
    throw new SyntaxError('not a Python literal');
  };
  const advance = (): void => {
    token = tokens.exec(text) ?? fail();
  };
  const accept = (mark: string): boolean => {
    if (token[3] !== mark) return false;
    advance();
    return true;
  };
  const value = (depth: number): Literal => {
    const [, quoted, integer, mark] = token;
    advance();
    if (quoted) return quoted.slice(1, -1);
    if (integer) return Number(integer);
    if (mark === 'True' || mark === 'False') return mark === 'True';
    const closer = CLOSERS[mark] ?? fail();
    if (depth >= MAX_DEPTH) {
      throw new RangeError(
        `is nested more than ${MAX_DEPTH} deep, which is the limit; in NumPy, save plain arrays`,
      );
    }
    const items: Literal[] = [];
    const entries = new Map<Literal, Literal>();
    while (!accept(closer)) {
      const item = value(depth + 1);
      if (mark === '{') entries.set(item, accept(':') ? value(depth + 1) : fail());
      else items.push(item);
      if (!accept(',') && token[3] !== closer) fail();
    }
    return mark === '{' ? entries : items;
  };
  advance();
  const result = value(0);
  return accept('') ? result : fail();
}

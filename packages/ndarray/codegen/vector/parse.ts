// Reads the small part of TypeScript in which src/kernels/js/math is written, and refuses the rest.

/** A name or number, or an operator and then its operands. `call` and `index` are operators too. */
export type Expression = string | readonly Expression[];

export type Statement =
  | { readonly kind: 'assign'; readonly name: string; readonly value: Expression }
  | { readonly kind: 'rare'; readonly condition: Expression; readonly value: Expression }
  | { readonly kind: 'return'; readonly value: Expression };

export interface Definition {
  readonly parameters: readonly string[];
  readonly body: readonly Statement[];
}

const TOKEN = /\d[\d.]*(?:e-?\d+)?|[\w.]+|===|<=|>=|&&|\|\||\*\*|\S/g;
/** From the loosest to the tightest. */
const LEVELS = [['||'], ['&&'], ['==='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/'], ['**']];

class Parser {
  private readonly tokens: string[];

  constructor(
    private readonly name: string,
    text: string,
  ) {
    this.tokens = (text.match(TOKEN) ?? []).reverse();
  }

  body(): Statement[] {
    const statements: Statement[] = [];
    while (this.tokens.length > 0) statements.push(this.before(';', this.statement()));
    return statements;
  }

  private accept(token: string): boolean {
    return this.tokens.at(-1) === token && this.tokens.pop() === token;
  }

  private refuse(wanted: string): never {
    throw new SyntaxError(`${this.name}: a vector loop needs ${wanted} in place of '${this.tokens.at(-1)}'`);
  }

  private before<T>(token: string, value: T): T {
    return this.accept(token) ? value : this.refuse(`'${token}'`);
  }

  private word(): string {
    return /^\w/.test(this.tokens.at(-1) ?? '')
      ? (this.tokens.pop() as string)
      : this.refuse('a name or number');
  }

  private statement(): Statement {
    if (this.accept('return')) return { kind: 'return', value: this.expression() };
    if (this.accept('if')) {
      const condition = this.before('return', this.operand());
      return { kind: 'rare', condition, value: this.expression() };
    }
    const name = this.accept('const')
      ? this.word()
      : `${this.before('[', this.word())}[${this.before(']', this.word())}]`;
    return { kind: 'assign', name: this.before('=', name), value: this.expression() };
  }

  private expression(): Expression {
    const first = this.binary(0);
    return this.accept('?') ? ['?', first, this.before(':', this.expression()), this.expression()] : first;
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.operand();
    let left = this.binary(level + 1);
    for (;;) {
      const operator = LEVELS[level].find((token) => this.accept(token));
      if (!operator) return left;
      left = [operator, left, this.binary(operator === '**' ? level : level + 1)];
    }
  }

  private operand(): Expression {
    if (this.accept('-')) return ['negate', this.operand()];
    if (this.accept('!')) return ['!', this.operand()];
    if (this.accept('(')) return this.before(')', this.expression());
    const word = this.word();
    if (this.accept('[')) return ['index', word, this.before(']', this.word())];
    if (!this.accept('(')) return word;
    const operands: Expression[] = [];
    for (; !this.accept(')'); this.accept(',')) operands.push(this.expression());
    return ['call', word, ...operands];
  }
}

/** The top-level functions of some formatted source, by name. */
export function parse(source: string): Map<string, Definition> {
  const code = source.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '');
  const definitions = new Map<string, Definition>();
  for (const [, name, head, text] of code.matchAll(/\bfunction (\w+)\((.*?)\): number \{(.*?)^\}/gms)) {
    if (definitions.has(name)) throw new SyntaxError(`${name}: two functions have this name`);
    definitions.set(name, { parameters: head.match(/\w+(?=:)/g) ?? [], body: new Parser(name, text).body() });
  }
  return definitions;
}

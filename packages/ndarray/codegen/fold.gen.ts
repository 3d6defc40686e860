// The js reduction loops: one set for each term, way of combining and type of total.
import { DTYPES } from '../src/core/dtype.js';
import { WAYS } from '../src/kernels/constants/fold.js';
import { type Combine, type Term, TOTALS, type Total } from '../src/kernels/fold-contract.js';

/** Each term of `v` and `p`, and the ways in which it is combined. */
const TERMS: Record<Term, [code: string, ...Combine[]]> = {
  value: ['v', 'add', 'multiply', 'min', 'max', 'nanmin', 'nanmax'],
  skipNan: ['v === v ? v : IDENTITY', 'add', 'multiply'],
  nonzero: ['+(v !== 0)', 'add', 'min', 'max'],
  present: ['+(v === v)', 'add'],
  deviation: ['(v - p) * (v - p)', 'add'],
  nanDeviation: ['v === v ? (v - p) * (v - p) : 0', 'add'],
  square: ['v * p * (v * p)', 'add'],
  magnitude: ['Math.abs(v)', 'add', 'min', 'max'],
  power: ['(Math.abs(v) / p) ** e', 'add'],
};

const COMBINES: Record<Combine, string> = {
  add: 'a + b',
  multiply: 'a * b',
  min: 'b < a || b !== b ? b : a',
  max: 'b > a || b !== b ? b : a',
  nanmin: 'b < a || a !== a ? b : a',
  nanmax: 'b > a || a !== a ? b : a',
};

function joined(combine: Combine, total: Total): string {
  const wraps = total !== 'float64' && (combine === 'add' || combine === 'multiply');
  return wraps
    ? `BigInt.as${total === 'int64' ? 'Int' : 'Uint'}N(64, ${COMBINES[combine]})`
    : COMBINES[combine];
}

/** Only float sums depend on the grouping, so only they are dealt to several totals. */
function dealt(): string {
  const ways = Array.from({ length: WAYS }, (_, k) => k);
  const tree = (k: number, gap: number): string =>
    gap === WAYS ? `t${k}` : `(${tree(k, 2 * gap)} + ${tree(k + gap, 2 * gap)})`;
  return `if (n >= ${WAYS}) {
      let ${ways.map((k) => `t${k} = -0`).join(', ')};
      for (; n >= ${WAYS}; n -= ${WAYS}) { ${ways.map((k) => `t${k} += term(x[j], p, e); j += s;`).join(' ')} }
      t = ${tree(0, 1)};
    }`;
}

function loops(term: Term, combine: Combine, total: Total): string {
  const [array, item] = [DTYPES[total].Data.name, total === 'float64' ? 'number' : 'bigint'];
  const code = TERMS[term][0].replace('IDENTITY', combine === 'add' ? '0' : '1');
  const parameter = (name: string): string =>
    `${new RegExp(`\\b${name}\\b`).test(code) ? '' : '_'}${name}: number`;
  const tracks = term === 'value' && combine !== 'add' && combine !== 'multiply';
  return `'${term} ${combine} ${total}': () => {
  const term = (v: ${item}, ${parameter('p')}, ${parameter('e')}): ${item} => ${code};
  const join = (a: ${item}, b: ${item}): ${item} => ${joined(combine, total)};
  return {
    leaf(t: ${item}, x: ${array}, j: number, s: number, n: number, p: number, e: number): ${item} {
      ${combine === 'add' && total === 'float64' ? dealt() : ''}
      for (; n > 0; n--, j += s) t = join(t, term(x[j], p, e));
      return t;
    },
    across(y: ${array}, x: ${array}, j: number, s: number, n: number, p: Float64Array, e: number): void {
      for (let l = 0; l < n; l++, j += s) y[l] = join(y[l], term(x[j], p[l], e));
    },${
      tracks
        ? `
    track(y: ${array}, l: number, dl: number, x: ${array}, j: number, s: number, n: number, at: Float64Array, i: number): void {
      for (; n > 0; n--, j += s, l += dl, i += 1 - dl) {
        const a = y[l], b = join(a, x[j]);
        if (b !== a && (a === a || b === b)) { y[l] = b; at[l] = i; }
      }
    },`
        : ''
    }
  };
}`;
}

export default function generate(): string {
  const entries = (Object.keys(TOTALS) as Total[]).flatMap((total) =>
    Object.entries(TERMS).flatMap(([term, [, ...combines]]) =>
      combines
        .filter((combine) => total === 'float64' || (term === 'value' && !combine.startsWith('nan')))
        .map((combine) => loops(term as Term, combine, total)),
    ),
  );
  return `import type { TypedArray } from '../core/dtype.js';

type Item = number | bigint;

/** Each loop reads \`n\` elements of \`x\`, from \`j\` on and \`s\` apart. */
export interface FoldLoops {
  /** Folds them into the total \`t\`, which for a float sum must be zero. */
  leaf(t: Item, x: TypedArray, j: number, s: number, n: number, p: number, e: number): Item;
  /** Folds each into its own total. */
  across(y: TypedArray, x: TypedArray, j: number, s: number, n: number, p: Float64Array, e: number): void;
  /** Goes along lane \`l\` from index \`i\` (\`dl\` is 0), or across the lanes at index \`i\` (\`dl\` is 1). */
  track?(y: TypedArray, l: number, dl: number, x: TypedArray, j: number, s: number, n: number, at: Float64Array, i: number): void;
}

export const foldLoops: Record<string, () => FoldLoops> = {\n${entries.join(',\n')}};`;
}

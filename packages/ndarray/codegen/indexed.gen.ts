// The JS loops of kernels/indexed-contract.ts: one for each dtype, in 32-bit arithmetic, and one for arrays too long
// for that. Each has a single counter, as V8 has too few registers for one per operand.
import { DTYPE_NAMES, DTYPES, type DType } from '../src/core/dtype.js';

type Move = (plain: string, indexed: string) => string;

function loop(dtype: DType | 'wide', move: Move): string {
  const wide = dtype === 'wide';
  const name = wide ? 'Float64Array' : DTYPES[dtype].Data.name;
  const int = (sum: string): string => (wide ? sum : `(${sum}) | 0`);
  const times = (a: string, b: string): string => (wide ? `${a} * ${b}` : `Math.imul(${a}, ${b})`);
  const start = (p: number): string => int(`b.offset[${p}] + r * b.rowStride[${p}]`);
  const row = (y: string, x: string): string =>
    `for (let c = 0; c < n; c++) ${move(`y[${int(y)}]`, `x[${int(x)}]`)};`;
  const strided = `j + ${times('c', 't')} + ${times(`p[${int(`k + ${times('c', 'u')}`)}]`, 'd')}`;
  return `${dtype}: (b, step) => {
    const y = b.data[0] as ${name}, x = b.data[1] as ${name}, p = b.data[2] as Int32Array;
    const n = ${int('b.cols')}, d = ${int('step')};
    const s = ${int('b.colStride[0]')}, t = ${int('b.colStride[1]')}, u = ${int('b.colStride[2]')};
    for (let r = 0; r < b.rows; r++) {
      const i = ${start(0)}, j = ${start(1)}, k = ${start(2)}, first = ${int(`j + ${times('p[k]', 'd')}`)};
      if (s === 1 && t === 1 && u === 0) ${row('i + c', 'first + c')}
      else if (s === 1 && t === 0 && u === 1) ${row('i + c', `j + ${times(`p[${int('k + c')}]`, 'd')}`)}
      else ${row(`i + ${times('c', 's')}`, strided)}
    }
  },`;
}

export default function generate(): string {
  const loops = (move: Move): string =>
    [...DTYPE_NAMES, 'wide' as const].map((dtype) => loop(dtype, move)).join('\n');
  return `import type { DType } from '../core/dtype.js';
import type { Block } from '../core/loop.js';

type Loops = Record<DType | 'wide', (block: Block, step: number) => void>;

export const indexedLoops: { gather: Loops; scatter: Loops } = {
  gather: {\n${loops((plain, indexed) => `${plain} = ${indexed}`)}},
  scatter: {\n${loops((plain, indexed) => `${indexed} = ${plain}`)}},
};`;
}

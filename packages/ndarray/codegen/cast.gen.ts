// One conversion loop for each pair of dtypes. A loop shared by several typed-array classes
// runs over 30 times slower than a loop that only ever sees one.
import { DTYPE_NAMES, DTYPES, type DType, isBigDType } from '../src/core/dtype.js';

function convert(from: DType, to: DType, value: string): string {
  if (to === 'bool') return `${value} !== ${isBigDType(from) ? '0n' : '0'} ? 1 : 0`;
  if (isBigDType(from) === isBigDType(to)) return value;
  if (isBigDType(to)) return DTYPES[from].kind === 'float' ? `truncate(${value})` : `BigInt(${value})`;
  if (to === 'float32') return `roundOnce(${value})`;
  return to === 'float64' ? `Number(${value})` : `Number(BigInt.asIntN(32, ${value}))`;
}

function loop(from: DType, to: DType): string {
  return `(b: Block): void => {
    const y = b.data[0] as ${DTYPES[to].Data.name}, x = b.data[1] as ${DTYPES[from].Data.name};
    const n = b.cols, s = b.colStride[0], t = b.colStride[1];
    for (let r = 0; r < b.rows; r++) {
      let i = b.offset[0] + r * b.rowStride[0], j = b.offset[1] + r * b.rowStride[1];
      for (let c = 0; c < n; c++, i += s, j += t) y[i] = ${convert(from, to, 'x[j]')};
    }
  }`;
}

export default function generate(): string {
  const tables = DTYPE_NAMES.map(
    (from) => `${from}: {${DTYPE_NAMES.map((to) => `\n  ${to}: ${loop(from, to)}`).join(',')}}`,
  );
  return `import type { DType } from '../core/dtype.js';
import type { Block, Loop } from '../core/loop.js';

const truncate = (v: number): bigint => (Number.isFinite(v) ? BigInt(Math.trunc(v)) : 0n);

// Folds the bits that float64 would round away into a sticky bit, so that float32 rounds once.
const roundOnce = (v: bigint): number =>
  Number(v > -(2n ** 53n) && v < 2n ** 53n ? v : (v & ~2047n) | (v & 2047n ? 2048n : 0n));

/** castLoops[from][to] writes operand 1 to operand 0. */
export const castLoops: Record<DType, Record<DType, Loop>> = {\n${tables.join(',\n')}};`;
}

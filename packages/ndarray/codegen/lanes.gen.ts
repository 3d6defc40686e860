// Loops along lanes, one for each dtype: running totals, binary search, and the edges of runs.
import { DTYPE_NAMES, DTYPES, type DType, isBigDType, isFloat } from '../src/core/dtype.js';

const arrayOf = (dtype: DType): string => DTYPES[dtype].Data.name;

/** `a op b` as the dtype computes it. Narrow integers wrap further when they are stored. */
function combined(dtype: DType, op: '+' | '*', a: string, b: string): string {
  const { kind } = DTYPES[dtype];
  if (kind === 'bool') return `${a} ${op === '+' ? '|' : '&'} ${b}`;
  if (kind === 'float') return dtype === 'float32' ? `Math.fround(${a} ${op} ${b})` : `${a} ${op} ${b}`;
  if (isBigDType(dtype)) return `BigInt.as${kind === 'int' ? 'Int' : 'Uint'}N(64, ${a} ${op} ${b})`;
  return op === '+' ? `(${a} + ${b}) | 0` : `Math.imul(${a}, ${b})`;
}

function scan(dtype: DType, op: '+' | '*'): string {
  const read = `const v = x[j]${isFloat(dtype) ? ` === x[j] || !skipNan ? x[j] : ${op === '+' ? 0 : 1}` : ''};`;
  return `(from: Slab, to: Slab, across: boolean, first: boolean${isFloat(dtype) ? ', skipNan: boolean' : ''}): void => {
    const x = from.data as ${arrayOf(dtype)}, y = to.data as ${arrayOf(dtype)};
    const { lanes, length, stride: s, laneStride: ls } = to, { stride: t, laneStride: lt } = from;
    for (let k = 0; across && k < length; k++) {
      for (let l = 0, i = to.offset + k * s, j = from.offset + k * t; l < lanes; l++, i += ls, j += lt) {
        ${read} y[i] = first && k === 0 ? v : ${combined(dtype, op, 'y[i - s]', 'v')};
      }
    }
    for (let l = 0; !across && l < lanes; l++) {
      let i = to.offset + l * ls, j = from.offset + l * lt, k = 0;
      if (first) { ${read} y[i] = v; i += s; j += t; k++; }
      for (let total = y[i - s]; k < length; k++, i += s, j += t) {
        ${read} y[i] = total = ${combined(dtype, op, 'total', 'v')};
      }
    }
  }`;
}

// All the needles take each step together: with no branch to guess, their loads overlap.
function search(dtype: DType, needles: DType): string {
  const before = isFloat(needles) ? '+!(e >= v) & +(e === e)' : '+(e < v)';
  const notAfter = isFloat(needles) ? '+(e <= v) | +(v !== v)' : '+(e <= v)';
  const element = 'x[offset + (at[k] + half - 1) * stride]';
  const pass = (passes: string): string => `for (let k = 0; k < count; k++) {
        const v = needles[k], e = ${isBigDType(dtype) && isFloat(needles) ? `Number(${element})` : element};
        at[k] += half & -(${passes});
      }`;
  return `'${dtype} ${needles}': ({ data, offset, shape, strides }: NDArray, needles: ${arrayOf(needles)}, count: number, right: boolean, at: Int32Array): void => {
    const x = data as ${arrayOf(dtype)}, stride = strides[0];
    at.fill(0, 0, count);
    for (let places = shape[0] + 1, half = 0; places > 1; places -= half) {
      half = places >>> 1;
      if (right) ${pass(notAfter)}
      else ${pass(before)}
    }
  }`;
}

function edges(dtype: DType): string {
  const nan = isFloat(dtype) ? ' && (!equalNan || x[i - 1] === x[i - 1] || x[i] === x[i])' : '';
  return `(x: ${arrayOf(dtype)}, marks: Uint8Array${nan && ', equalNan: boolean'}): void => {
    for (let i = 1; i < marks.length; i++) marks[i] |= +(x[i] !== x[i - 1]${nan});
  }`;
}

const perDType = (loop: (dtype: DType) => string): string =>
  `{${DTYPE_NAMES.map((dtype) => `\n  ${dtype}: ${loop(dtype)}`).join(',')}}`;

export default function generate(): string {
  const searches = DTYPE_NAMES.flatMap((dtype) => [
    search(dtype, 'float64'),
    ...(isBigDType(dtype) ? [search(dtype, dtype)] : []),
  ]);
  return `import type { DType } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import type { Slab } from '../kernels/slab.js';

type Scan = (from: Slab, to: Slab, across: boolean, first: boolean, skipNan: boolean) => void;

/** Running totals. Unless the slab is the \`first\` of its lanes, they go on from the element before it. */
export const scanLoops: Record<'add' | 'multiply', Record<DType, Scan>> = {
add: ${perDType((dtype) => scan(dtype, '+'))},
multiply: ${perDType((dtype) => scan(dtype, '*'))}};

/** By the dtypes of a sorted vector and of the needles: writes where each needle belongs to \`at\`. */
export const searchLoops: Record<string, (sorted: NDArray, needles: never, count: number, right: boolean, at: Int32Array) => void> = {
${searches.join(',\n')}};

/** Marks each element that differs from the one before. */
export const edgeLoops: Record<DType, (x: never, marks: Uint8Array, equalNan: boolean) => void> = ${perDType(edges)};`;
}

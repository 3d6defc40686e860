import fc from 'fast-check';
import * as nd from 'ndshare';
import { DTYPE_NAMES } from '../../src/core/dtype.js';
import { MATH_KERNEL_SIZE } from '../../src/kernels/tuning.js';

export const dtypes = DTYPE_NAMES;

const SPECIALS = [
  Number.NaN,
  Infinity,
  -Infinity,
  -0,
  0,
  0.5,
  2.5,
  -1,
  2 ** 31,
  -(2 ** 40),
  2 ** 63,
  1e30,
  5e-324,
];

/** Seeded values: for floats a mix of ordinary and special ones, for integers small ones and random bits. */
export function sample(shape: number[], dtype: nd.DType, seed: number): nd.NDArray {
  const values = nd.rng(seed).random(shape);
  const result = nd.zeros(shape, { dtype });
  const bytes = result.data.BYTES_PER_ELEMENT;
  const raw = new Uint8Array(result.data.buffer, result.data.byteOffset, result.data.byteLength);
  values.data.forEach((u, i) => {
    const hash = Math.floor(u * 2 ** 40);
    if (dtype === 'bool') raw[i] = hash % 2;
    else if (dtype.startsWith('float'))
      result.data[i] = hash % 4 ? u * 40 - 20 : SPECIALS[hash % SPECIALS.length];
    else if (hash % 2) raw[i * bytes] = hash % 7;
    else for (let b = 0; b < bytes; b++) raw[i * bytes + b] = hash % (251 + 2 * b);
  });
  return result;
}

/** Ways to lay out a rows × cols array, given a maker of dense ones. */
export const layouts = {
  dense: (make, rows, cols) => make([rows, cols]),
  transposed: (make, rows, cols) => make([cols, rows]).T,
  padded: (make, rows, cols) => make([rows, cols + 3]).slice(':, 1:-2'),
  reversed: (make, rows, cols) => make([rows, cols]).slice('::-1, ::-1'),
  stepped: (make, rows, cols) => make([rows, 2 * cols]).slice(':, ::2'),
} satisfies Record<string, (make: (shape: number[]) => nd.NDArray, rows: number, cols: number) => nd.NDArray>;

export const anyLayout = fc.constantFrom(...(Object.keys(layouts) as (keyof typeof layouts)[]));

/** The elements in row-major order, read without the loops under test. */
export function elements(a: nd.NDArray, axis = 0, at = a.offset, into: (number | bigint)[] = []) {
  if (axis === a.ndim) into.push(a.data[at]);
  else for (let i = 0; i < a.shape[axis]; i++) elements(a, axis + 1, at + i * a.strides[axis], into);
  return into;
}

/** The first place where two lists differ, as text; NaN equals NaN, and 0 differs from -0. */
export function difference(actual: unknown[], expected: unknown[]): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} elements, not ${expected.length}`;
  const i = actual.findIndex((value, at) => !Object.is(value, expected[at]));
  return i < 0 ? undefined : `element ${i} is ${actual[i]}, not ${expected[i]}`;
}

const PIECE = MATH_KERNEL_SIZE - 1;

/** The results of calls on pieces that are small enough for the JS loops. */
export function inPieces(call: (...operands: nd.NDArray[]) => nd.NDArray, operands: nd.NDArray[]) {
  const flat = operands.map((a) => {
    const copy = nd.zeros([a.size], { dtype: a.dtype });
    copy.data.set(elements(a) as never[]);
    return copy;
  });
  return Array.from({ length: Math.ceil(flat[0].size / PIECE) }, (_, i) =>
    elements(call(...flat.map((a) => a.slice(`${i * PIECE}:${(i + 1) * PIECE}`)))),
  ).flat();
}

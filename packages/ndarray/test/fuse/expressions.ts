// Random functions of arrays, and a comparison of results by their bits.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect } from 'vitest';
import { DTYPE_NAMES } from '../../src/core/dtype.js';

type Value = nd.NDArray | nd.Scalar;
type Step = (a: nd.NDArray, b: Value, n: number) => Value;

const functions = nd as unknown as Record<string, (...args: unknown[]) => Value>;
const pick = <T>(items: readonly T[], n: number): T => items[n % items.length];
const along = (a: nd.NDArray, n: number, spec: nd.SliceSpec) =>
  a.slice(...new Array(n % a.ndim).fill(':'), spec);
const named = (names: string, n: number) => functions[pick(names.split(' '), n)];

const FOLDS =
  'sum sum mean var std min max argmin argmax norm prod any countNonzero nansum nanmean nanstd nanargmax';

function reduce(a: nd.NDArray, n: number, keepdims: boolean): Value {
  const first = (n >> 5) % a.ndim;
  const axis = pick([first, first, -1, -1, [first, (first + 1) % a.ndim], undefined], n >> 8);
  return named(FOLDS, n)(a, { axis, keepdims });
}

const STEPS: Record<string, Step> = {
  unary: (a, _, n) => named('abs negative square sqrt exp log tanh floor round isnan nanToNum', n)(a),
  arithmetic: (a, b, n) => named('add subtract multiply divide', n)(a, b),
  binary: (a, b, n) => named('maximum minimum greater mod power bitwiseXor isclose', n)(b, a),
  scalar: (a, _, n) => named('add multiply power less', n)(a, pick([2, 0.5, -1, 3n, true], n >> 4)),
  where: (a, b) => nd.where(a.greater(1), a, b),
  clip: (a, b, n) => nd.clip(a, n % 2 ? 1 : null, b),
  astype: (a, _, n) => a.astype(pick(['float32', 'float64', 'int32', 'uint8', 'int64', 'bool'], n)),
  slice: (a, _, n) => along(a, n, pick(['1:', '::-1', '::2', '-2::-3', -1, ':1', null], n >> 4)),
  stencil: (a, _, n) => along(a, n, '1:').add(along(a, n, ':-1')),
  transpose: (a, _, n) => nd.swapaxes(a, n % a.ndim, -1),
  reshape: (a, _, n) => a.reshape(n % 2 ? [-1] : [-1, a.shape[0]]),
  outer: (a, _, n) => nd.expandDims(a, n % (a.ndim + 1)).multiply(nd.expandDims(a, (n % (a.ndim + 1)) - 1)),
  reduce: (a, _, n) => reduce(a, n, n % 7 === 0),
  order: (a, _, n) => a.norm({ axis: n % a.ndim, ord: pick([1, 3, Infinity, 0], n >> 3) }),
  centre: (a, _, n) => a.subtract(reduce(a, n, true)),
  whole: (a, _, n) => a.subtract(named('mean max sum argmin', n)(a)),
};
const WEIGHTED = [...Object.keys(STEPS), 'arithmetic', 'arithmetic', 'reduce', 'reduce', 'centre', 'centre'];

const number = fc.noBias(fc.nat(2 ** 20));

/** Several blocks each, with lanes on both sides of every length at which the order of a fold changes. */
const LARGE = [
  [70_001],
  [300, 530],
  [1100, 67],
  [20_000, 3],
  [3, 34_000],
  [17, 50, 90],
  [600, 3, 40],
  [33, 1, 2100],
  [9, 8, 30, 33],
];

/** The operands have one shape up to broadcasting, and each its own dtype and layout. */
function operand(shape: number[], n: number, first: boolean): nd.NDArray {
  const lengths = shape.map((length, axis) => (!first && (n >> (8 + 2 * axis)) % 4 === 0 ? 1 : length));
  const layout = (n >> 5) % 5;
  const stored = layout === 0 ? lengths.toReversed() : lengths;
  const values = nd.rng(n).normal(layout === 1 ? [...stored, 2] : stored);
  const dtype = n % 3 ? pick(['float64', 'float32'] as const, n >> 2) : pick(DTYPE_NAMES, n >> 2);
  const base = values.multiply(3).astype(dtype);
  return layout === 0 ? base.T : layout === 1 ? base.slice('..., 1') : layout === 2 ? nd.flip(base) : base;
}

export interface Expression {
  readonly f: (...args: nd.NDArray[]) => Value;
  readonly args: nd.NDArray[];
  readonly expected: Value;
}

export function recipes(large: boolean) {
  return fc.record({
    shape: large ? fc.constantFrom(...LARGE) : fc.array(fc.nat(6), { maxLength: 4 }),
    operands: fc.array(number, { minLength: 1, maxLength: 3 }),
    steps: fc.array(fc.tuple(fc.constantFrom(...WEIGHTED), number, number), { minLength: 2, maxLength: 7 }),
  });
}

type Recipe = ReturnType<typeof recipes> extends fc.Arbitrary<infer T> ? T : never;

/** Each step takes the latest value, and perhaps any earlier one. Those that eager code refuses are left out. */
export function expressionOf({ shape, operands, steps }: Recipe): Expression {
  const args = operands.map((n, i) => operand([...shape], n, i === 0)).reverse();
  const apply = (values: Value[], [name, n, other]: Recipe['steps'][number]) =>
    STEPS[name](values.at(-1) as nd.NDArray, pick(values, other), n);
  const values: Value[] = [...args];
  const valid = steps.filter((step) => {
    const last = values.at(-1);
    const other = pick(values, step[2]);
    if (!nd.isNDArray(last) || (step[0] === 'outer' && last.size > 3000)) return false;
    try {
      if (nd.isNDArray(other) && nd.broadcastArrays(last, other)[0].size > 300_000) return false;
      return values.push(apply(values, step));
    } catch {
      return false;
    }
  });
  const f = (...given: Value[]) => {
    for (const step of valid) given.push(apply(given, step));
    return given.at(-1) as Value;
  };
  return { f, args, expected: values.at(-1) as Value };
}

/** Every NaN counts as the same: the eager loops themselves differ in its sign, by an array's size. */
function bytesOf(a: nd.NDArray): Buffer {
  return Buffer.from((a.dtype.startsWith('float') ? nd.where(nd.isnan(a), NaN, a) : a).toTypedArray().buffer);
}

export function expectSameBits(actual: unknown, expected: Value): void {
  if (!nd.isNDArray(expected)) {
    expect(actual).toBe(expected);
    return;
  }
  const array = actual as nd.NDArray;
  expect([array.dtype, array.shape]).toEqual([expected.dtype, expected.shape]);
  expect(bytesOf(array).equals(bytesOf(expected))).toBe(true);
}

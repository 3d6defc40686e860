// NumPy's cases check the JS loops, which serve small arrays. Here large arrays, which take the wasm
// and native loops, must agree with the same calls made on small pieces.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { anyLayout, difference, dtypes, elements, inPieces, layouts, sample } from './samples.js';

type Call = (...operands: nd.NDArray[]) => nd.NDArray;

const KERNELS = [
  [1, 'negative abs square reciprocal sqrt exp log floor ceil trunc rint isnan isfinite logicalNot'],
  [2, 'add subtract multiply divide minimum maximum equal notEqual less lessEqual greater greaterEqual'],
  [2, 'logicalAnd logicalOr logicalXor bitwiseAnd bitwiseOr bitwiseXor'],
  [1, 'sign deg2rad rad2deg isinf signbit invert nanToNum'],
  [2, 'floorDivide mod fmod copysign fmin fmax leftShift rightShift isclose'],
  [1, 'positive'],
  [2, 'nextafter'],
  [3, 'where clip'],
] as const;

const refuses = (name: string, dtype: nd.DType) =>
  dtype === 'bool'
    ? /subtract|negative|positive|sign$/.test(name)
    : /bitwise|invert|Shift/.test(name) && dtype.startsWith('float');

test.for(dtypes)('every kernel agrees with the JS loop on %s', (dtype) => {
  const operands = [1, 2, 3].map((seed) => sample([601], dtype, seed));
  for (const [arity, names] of KERNELS) {
    for (const name of names.split(' ').filter((each) => !refuses(each, dtype))) {
      const call = (nd as unknown as Record<string, Call>)[name];
      const given = operands.slice(0, arity);
      expect(difference(elements(call(...given)), inPieces(call, given)), name).toBeUndefined();
    }
  }
  const others: Call[] = [
    (a) => nd.round(a, { decimals: dtype === 'bool' ? 0 : 2 }),
    (a) => nd.round(a, { decimals: dtype === 'bool' ? 0 : -1 }),
    (a, b) => nd.power(a, nd.maximum(b, 0)),
    (a, b) => nd.isclose(a, b, { rtol: 0.5, atol: 1, equalNan: true }),
    (a) => nd.nanToNum(a, { nan: 1, posinf: 2, neginf: 3 }),
  ];
  for (const call of others)
    expect(difference(elements(call(...operands)), inPieces(call, operands)), `${call}`).toBeUndefined();
});

test.for([8, 16, 32, 64])('division and shifts agree with the JS loop at the ends of int%i', (bits) => {
  const top = 1n << BigInt(bits - 1);
  const ends = [-top, 1n - top, -7n, -2n, -1n, 0n, 1n, 2n, 7n, 8n, 15n, 16n, 31n, 32n, 63n, 64n, top - 1n];
  const pairs = [ends.flatMap((x) => ends.map(() => x)), ends.flatMap(() => ends)];
  for (const dtype of [`int${bits}`, `uint${bits}`] as nd.DType[]) {
    const operands = pairs.map((values) => nd.array(values, { dtype: 'int64' }).astype(dtype));
    const calls = [
      nd.floorDivide,
      nd.mod,
      nd.fmod,
      nd.leftShift,
      nd.rightShift,
      (a: nd.NDArray) => nd.abs(a),
    ];
    for (const call of calls as Call[])
      expect(difference(elements(call(...operands)), inPieces(call, operands)), dtype).toBeUndefined();
  }
});

test.for(dtypes)('every conversion from %s agrees with the JS loop', (from) => {
  for (const values of [sample([601], from, 1), nd.arange(-300, 301).divide(3).astype(from)]) {
    for (const to of dtypes) {
      const convert = (a: nd.NDArray) => a.astype(to);
      expect(difference(elements(convert(values)), inPieces(convert, [values])), to).toBeUndefined();
    }
  }
});

test('any mix of layouts, broadcasts and dtypes gives the same elements', () => {
  const shape = fc.constantFrom([700, 3], [30, 48], [30, 49], [259, 261], [18, 513], [2, 8200], [1, 1030]);
  const operand = fc.record({
    layout: anyLayout,
    part: fc.constantFrom('...', '...', '...', ':1', ':, :1', ':1, :1'),
    dtype: fc.constantFrom<nd.DType>('float64', 'float64', 'float64', 'float32', 'int16', 'uint8'),
  });
  const name = fc.constantFrom('subtract', 'subtract', 'greater', 'exp', 'copy');
  fc.assert(
    fc.property(name, shape, operand, operand, anyLayout, (fn, [rows, cols], left, right, outLayout) => {
      const [a, b] = [left, right].map(({ layout, part, dtype }, seed) =>
        layouts[layout]((lengths) => sample(lengths, dtype, seed), rows, cols).slice(part),
      );
      const call = (x: nd.NDArray, w: nd.NDArray, options?: { out: nd.NDArray }) => {
        if (fn === 'copy') return options ? options.out.assign(x) : x;
        return fn === 'exp'
          ? nd.exp(x, options)
          : (fn === 'greater' ? nd.greater : nd.subtract)(x, w, options);
      };
      const out = layouts[outLayout]((lengths) => nd.full(lengths, 77), rows, cols);
      call(a, b, { out });
      const whole = [a, b].map((x) => nd.broadcastTo(x, [rows, cols]));
      expect(difference(elements(out), inPieces(call as Call, whole).map(Number))).toBeUndefined();
      // Nothing between or beside the elements of `out` was written.
      const untouched = out.data.reduce((count: number, value) => count + Number(value === 77), 0);
      expect(untouched).toBeGreaterThanOrEqual(out.data.length - out.size);
    }),
    { seed: 1, numRuns: 55 },
  );
});

test.for([
  ['exp', nd.exp, Math.exp, () => nd.linspace(-750, 715, 30_001)],
  ['log', nd.log, Math.log, () => nd.linspace(-750, 715, 30_001).exp()],
  ['log near 1', nd.log, Math.log, () => nd.linspace(0.5, 1.5, 10_001)],
] as const)('%s is within one unit in the last place of Math’s', ([, call, reference, inputs]) => {
  const x = inputs();
  const wrong = call(x).data.findIndex((value, i) => {
    const expected = reference(x.data[i]);
    return (
      value !== expected && !(Math.abs(value - expected) <= Math.max(Math.abs(expected) * 2 ** -52, 5e-324))
    );
  });
  expect(wrong).toBe(-1);
  expect(difference(elements(call(x)), inPieces(call as Call, [x]))).toBeUndefined();
});

test.for([3, 600])('out may overlap the operands, at side %i', (side) => {
  const a = nd.arange(side * side).reshape(side, side);
  nd.add(a, a.T, { out: a });
  expect(a.data.every((value, i) => value === (Math.floor(i / side) + (i % side)) * (side + 1))).toBe(true);
  const b = nd.arange(side * side);
  nd.multiply(b.slice(':-1'), 2, { out: b.slice('1:') });
  expect(b.data.every((value, i) => value === Math.max(0, 2 * (i - 1)))).toBe(true);
  const c = nd.arange(side * side).reshape(side, side);
  nd.subtract(c, c.slice(0), { out: c });
  expect(c.data.every((value, i) => value === i - (i % side))).toBe(true);
});

test.for(['float32', 'float64'] as const)('small %s arrays get the same bits from a kernel', (dtype) => {
  for (const size of [32, 33, 100, 255]) {
    const operands = [1, 2].map((seed) => sample([size + 3], dtype, seed).slice(`${seed}:${size + seed}`));
    for (const call of [(a) => nd.tanh(a), nd.logaddexp, nd.power, nd.fmin, nd.mod] as Call[])
      expect(difference(elements(call(...operands)), inPieces(call, operands)), `${size}`).toBeUndefined();
  }
});

test.for(['float32', 'float64'] as const)('fmin and fmax of %s order zeros and pass over NaN', (dtype) => {
  const values = [0, -0, Number.NaN, 1, -Infinity];
  const operands = [1, 5].map((step) =>
    nd.array(
      Array.from({ length: 300 }, (_, i) => values[Math.floor(i / step) % 5]),
      { dtype },
    ),
  );
  for (const call of [nd.fmin, nd.fmax] as Call[])
    expect(difference(elements(call(...operands)), inPieces(call, operands))).toBeUndefined();
});

test.for(['int8', 'int32', 'int64'] as const)('one negative %s exponent leaves out as it was', (dtype) => {
  for (const layout of Object.values(layouts)) {
    const exponents = layout((shape) => nd.full(shape, 2, { dtype }), 20, 30);
    exponents.slice('19:, 29:').fill(-3);
    const out = nd.full([20, 30], 7, { dtype });
    expect(() => nd.power(out, exponents, { out })).toThrow('an exponent is -3');
    expect(new Set(elements(out).map(Number))).toEqual(new Set([7]));
  }
});

test('large arrays that differ in their last element alone are not equal', () => {
  const [a, b] = [nd.arange(70_000), nd.arange(70_000)];
  expect([nd.arrayEqual(a, b), nd.allclose(a, b)]).toEqual([true, true]);
  b.data[69_999] = 0;
  expect([nd.arrayEqual(a, b), nd.allclose(a, b)]).toEqual([false, false]);
});

// NumPy's cases check the JS loops, which serve small arrays. Here large arrays, which take the wasm
// and native loops, must agree with the same calls made on small pieces.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { anyLayout, difference, dtypes, elements, layouts, sample } from './samples.js';

type Call = (...operands: nd.NDArray[]) => nd.NDArray;

const PIECE = 200;

function inPieces(call: Call, operands: nd.NDArray[]) {
  const flat = operands.map((a) => {
    const copy = nd.zeros([a.size], { dtype: a.dtype });
    copy.data.set(elements(a) as never[]);
    return copy;
  });
  return Array.from({ length: Math.ceil(flat[0].size / PIECE) }, (_, i) =>
    elements(call(...flat.map((a) => a.slice(`${i * PIECE}:${(i + 1) * PIECE}`)))),
  ).flat();
}

const KERNELS = [
  [1, 'negative abs square reciprocal sqrt exp log floor ceil trunc rint isnan isfinite logicalNot'],
  [2, 'add subtract multiply divide minimum maximum equal notEqual less lessEqual greater greaterEqual'],
  [2, 'logicalAnd logicalOr logicalXor bitwiseAnd bitwiseOr bitwiseXor'],
  [3, 'where clip'],
] as const;

const refuses = (name: string, dtype: nd.DType) =>
  dtype === 'bool' ? /subtract|negative/.test(name) : name.startsWith('bitwise') && dtype.startsWith('float');

test.for(dtypes)('every kernel agrees with the JS loop on %s', (dtype) => {
  const operands = [1, 2, 3].map((seed) => sample([601], dtype, seed));
  for (const [arity, names] of KERNELS) {
    for (const name of names.split(' ').filter((each) => !refuses(each, dtype))) {
      const call = (nd as unknown as Record<string, Call>)[name];
      const given = operands.slice(0, arity);
      expect(difference(elements(call(...given)), inPieces(call, given)), name).toBeUndefined();
    }
  }
  const round = (a: nd.NDArray) => nd.round(a, { decimals: dtype === 'bool' ? 0 : 2 });
  expect(difference(elements(round(operands[0])), inPieces(round, [operands[0]]))).toBeUndefined();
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

// What NumPy's small cases cannot show: large inputs against plain loops, the order of contraction, fusing, errors.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { costOf, orderOf } from '../../src/ops/einsum/order.js';

const RUNS = { seed: 18, numRuns: 80 };

test('einsum agrees with a loop over every index, in every order of contraction', () => {
  const lengths = { a: 2, b: 3, c: 5, d: 7, e: 18 };
  const letters = Object.keys(lengths);
  const lists = fc.array(fc.array(fc.constantFrom(...letters), { maxLength: 3 }), {
    minLength: 1,
    maxLength: 6,
  });
  const optimize = fc.constantFrom<nd.EinsumOptions['optimize']>(true, false, 'greedy', 'optimal');
  fc.assert(
    fc.property(lists, fc.shuffledSubarray(letters), optimize, (inputs, wanted, optimize) => {
      const used = [...new Set(inputs.flat())];
      const output = wanted.filter((label) => used.includes(label));
      const shapeOf = (labels: string[]) => labels.map((label) => lengths[label]);
      const operands = inputs.map(
        (labels, p) => nd.rng(p).integers(-3, 4, shapeOf(labels).reverse()).astype('float64').T,
      );
      const expected = nd.zeros(shapeOf(output));
      for (const index of nd.ndindex(shapeOf(used))) {
        const at = (labels: string[]) => labels.map((label) => index[used.indexOf(label)]);
        const term = operands.reduce((product, x, p) => product * x.get(...at(inputs[p])), 1);
        expected.set(...at(output), expected.get(...at(output)) + term);
      }
      const subscripts = `${inputs.map((labels) => labels.join(''))}->${output.join('')}`;
      expect(nd.arrayEqual(nd.einsum(subscripts, ...operands, { optimize }), expected)).toBe(true);
    }),
    RUNS,
  );
});

test('a chain of matrices is multiplied in the cheapest order', () => {
  const lengths = new Map(Object.entries({ a: 30, b: 35, c: 15, d: 5, e: 10, f: 20, g: 25 }));
  const cost = (chain: string, output: string, searched: number) =>
    costOf(orderOf(chain.split(','), output, lengths, searched));
  expect(cost('ab,bc,cd', 'ad', 0)).toBe(30 * 35 * 15 + 30 * 15 * 5);
  expect(cost('ab,bc,cd', 'ad', 4)).toBe(35 * 15 * 5 + 30 * 35 * 5);
  expect(cost('ab,bc,cd,de,ef,fg', 'ag', 6)).toBe(7875 + (5 * 10 * 20 + 5 * 20 * 25) + 30 * 5 * 25);
});

test('einsum makes no outer product that it can avoid', () => {
  const v = nd.ones(100_000);
  expect(nd.einsum('i,j,k,i,j,k', v, v, v, v, v, v).get()).toBe(1e15);
});

test("einsum's out may be an operand", () => {
  const a = nd.arange(4).reshape(2, 2);
  expect(nd.einsum('ij->ji', a, { out: a }).toArray()).toEqual([
    [0, 2],
    [1, 3],
  ]);
  expect(nd.einsum('ij,jk', a, a, { out: a }).toArray()).toEqual([
    [2, 6],
    [3, 11],
  ]);
});

test.each([
  [3, 180_000],
  [20, 500],
  [300, 40],
])('cov of %i variables and %i observations far from 0 agrees with a plain loop', (count, n) => {
  const table = nd.rng(1).normal(1e6, 1, [n, count]);
  const repeats = nd.rng(2).integers(0, 3, n);
  const rows = nd.repeat(table, repeats, { axis: 0 }).T.toArray() as number[][];
  const centred = rows.map((row) => {
    const mean = row.reduce((sum, x) => sum + (x - 1e6), 0) / row.length;
    return row.map((x) => x - 1e6 - mean);
  });
  const expected = centred.map((x) =>
    centred.map((y) => x.reduce((sum, v, i) => sum + v * y[i], 0) / (x.length - 1)),
  );
  const within = { rtol: 0, atol: 1e-11 };
  expect(nd.allclose(nd.cov(table, { rowvar: false, fweights: repeats }), expected, within)).toBe(true);
  const plain = nd.cov(rows);
  expect(nd.allclose(plain, expected, within)).toBe(true);
  expect(nd.arrayEqual(plain, plain.T)).toBe(true);
});

test.each(['float64', 'int32'] as const)('a float32 cov of %s far from 0 loses no accuracy', (dtype) => {
  const values = nd.array([100_000_002, 100_000_003, 100_000_004], { dtype });
  expect(nd.cov(values, { dtype: 'float32' }).get()).toBe(1);
});

test('the set operations agree with JS sets', () => {
  const list = fc.array(fc.integer({ min: -200, max: 200 }), { maxLength: 400, size: 'max' });
  const sorted = (values: number[]) => [...new Set(values)].sort((x, y) => x - y);
  fc.assert(
    fc.property(list, list, (a, b) => {
      const [onlyA, onlyB] = [a.filter((x) => !b.includes(x)), b.filter((x) => !a.includes(x))];
      const shared = sorted(a.filter((x) => b.includes(x)));
      expect(nd.union1d(a, b).toArray()).toEqual(sorted([...a, ...b]));
      expect(nd.setdiff1d(a, b).toArray()).toEqual(sorted(onlyA));
      expect(nd.setxor1d(a, b).toArray()).toEqual(sorted([...onlyA, ...onlyB]));
      const { values, indicesA, indicesB } = nd.intersect1d(a, b, { returnIndices: true });
      expect(values.toArray()).toEqual(shared);
      expect([indicesA.toArray(), indicesB.toArray()]).toEqual(
        [a, b].map((x) => shared.map((v) => x.indexOf(v))),
      );
    }),
    { ...RUNS, numRuns: 30 },
  );
});

const square = nd.rng(1).normal([3, 3]);

test.each<[string, (x: nd.NDArray<'float64'>) => nd.NDArray]>([
  ['matrixTranspose', (x) => nd.matrixTranspose(x)],
  ['permuteDims', (x) => nd.permuteDims(x, [1, 0])],
  ['unstack', (x) => nd.unstack(x, { axis: 1 })[2]],
  ['tril', (x) => nd.tril(x, { k: -1 })],
  ['triu', (x) => nd.triu(x)],
  ['positive', (x) => nd.positive(x)],
  ['nextafter', (x) => nd.nextafter(x, 0)],
  ['atan2', (x) => nd.atan2(x, 2)],
  ['finfo and resultType', (x) => x.add(nd.finfo(x).eps).astype(nd.resultType(x, 'int8'))],
])('fuse traces %s', (_, use) => {
  const body = (x: nd.NDArray<'float64'>) => use(x.multiply(3)).multiply(2);
  for (const x of [square, nd.rng(2).normal([300, 500])])
    expect(nd.arrayEqual(nd.fuse(body)(x), body(x))).toBe(true);
});

const REFUSED: [names: string, args: (x: nd.NDArray) => unknown[]][] = [
  ['trace average cov corrcoef uniqueAll uniqueCounts uniqueInverse uniqueValues', (x) => [x]],
  ['cross tensordot vecdot cov union1d intersect1d setdiff1d setxor1d', (x) => [square, x]],
  ['cumulativeSum cumulativeProd', (x) => [x, { axis: 0 }]],
  ['convolve correlate', (x) => [[1], x.slice(0)]],
  ['average', (x) => [square, { weights: x }]],
  ['interp', (x) => [x, [0], [1]]],
  ['einsum', (x) => ['ij->ji', x]],
];

test.each(REFUSED)('fuse refuses %s by name', (names, args) => {
  for (const name of names.split(' ')) {
    const fused = nd.fuse((x) => Reflect.get(nd, name)(...args(x)));
    expect(() => fused(square)).toThrow(`fuse: ${name} cannot be traced`);
  }
});

test.each<[() => unknown, string]>([
  [
    () => nd.einsum('ij,jk', square, nd.ones([4, 2])),
    "'j' has length 3, and also 4 in operand 1 of shape [4, 2]",
  ],
  [() => nd.einsum('ij,jk', square), 'there are labels for 2 operands, not 1'],
  [() => nd.einsum('ijk', square), "'ijk' does not fit operand 0 of shape [3, 3]"],
  [() => nd.einsum('ij', square, { dtype: 'int32' }), "casting 'safe' does not convert float64 to int32"],
  [() => nd.einsum('ij', square, { order: 'F' } as never), "einsum: unknown option 'order'"],
  [() => nd.einsum(`${Array(65).fill('')}`, ...Array(65).fill(1)), 'there are 65 operands; pass at most 64'],
  [() => nd.tensordot(square, square, { axes: 3 }), 'tensordot: axes is 3; use a whole number from 0 to 2'],
  [() => nd.cov(square, [1, 2]), 'cov: m has 3 observations but y has 2'],
  [() => nd.cov(square, square, { y: square }), 'one array too many'],
  [() => nd.cov(square, { fweights: [1, 0.5, 1] }), 'cov: fweights[1] is 0.5; use whole numbers from 0 up'],
  [() => nd.cov(square, { ddof: 1, bias: 'no' as never }), "cov: bias is 'no'"],
  [() => nd.corrcoef(nd.zeros([70_000, 2])), 'corrcoef: there are 70000 variables, over the limit of 65536'],
  [() => nd.cov(nd.csrFromDense(square) as never), 'cov: m is an instance of CsrMatrix; convert it'],
  [
    () => nd.einsum('ij,jk', square, nd.csrFromDense(square) as never),
    'operand 1 is an instance of CsrMatrix',
  ],
  [() => nd.average(square, { weights: [1, 2, 3] }), 'or name the axis that it lies along'],
  [() => nd.average([1, 2], { weights: [1, -1] }), 'average: the weights sum to 0'],
  [() => nd.interp(1, [], []), 'interp: xp is empty'],
  [() => nd.searchsorted([2, 1], 1, { sorter: [1, 2] }), 'sorter is not 2 indices from 0 to 1'],
])('error %# says what is wrong', (call, message) => {
  expect(call).toThrow(message);
});

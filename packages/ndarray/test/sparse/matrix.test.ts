import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, expectTypeOf, test } from 'vitest';

const DTYPES = [
  'bool',
  'int8',
  'int16',
  'int32',
  'int64',
  'uint8',
  'uint16',
  'uint32',
  'uint64',
  'float32',
  'float64',
] as const;

const element = fc.oneof(fc.constant(0), fc.integer({ min: -9, max: 9 }));
const dense = fc
  .tuple(fc.nat(6), fc.nat(6), fc.constantFrom(...DTYPES))
  .chain(([rows, columns, dtype]) =>
    fc
      .array(element, { minLength: rows * columns, maxLength: rows * columns })
      .map((values) => nd.array(values, { shape: [rows, columns] }).astype(dtype)),
  );
const seeded = { seed: 1, numRuns: 200 };
const parts = (m: nd.CsrMatrix) => [[...m.data], [...m.indices], [...m.indptr]];

describe('making a matrix', () => {
  test('sorts and sums columns in a copy', () => {
    const data = nd.array([1, 2, 4]);
    const indices = nd.array([2, 0, 2], { dtype: 'int32' });
    const m = nd.csr({ data, indices, indptr: [0, 3], shape: [1, 3] });
    expect(parts(m)).toEqual([
      [2, 5],
      [0, 2],
      [0, 2],
    ]);
    expect([data.toArray(), indices.toArray()]).toEqual([
      [1, 2, 4],
      [2, 0, 2],
    ]);
  });

  test('keeps tidy shared arrays without a copy, also after postMessage', () => {
    const m = nd.csrFromDense(
      [
        [0, 1],
        [2, 0],
      ],
      { dtype: 'float32' },
    );
    const again = nd.csr(structuredClone(m));
    expectTypeOf(again).toEqualTypeOf<nd.CsrMatrix<'float32'>>();
    again.data[0] = 7;
    expect(m.get(0, -1)).toBe(7);
    expect(m.indices.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  test('coordinates sum as a dense loop does', () => {
    const entry = fc.tuple(fc.nat(3), fc.nat(4), fc.integer({ min: 0, max: 5 }));
    fc.assert(
      fc.property(
        fc.array(entry, { maxLength: 40, size: 'max' }),
        fc.constantFrom(...DTYPES),
        (entries, dtype) => {
          const [row, col, data] = [0, 1, 2].map((field) => entries.map((e) => e[field]));
          const sums = new Float64Array(20);
          for (const [i, j, value] of entries) sums[i * 5 + j] += value;
          const m = nd.csrFromCoo({ data, row, col, shape: [4, 5], dtype });
          expect(m.toDense().toArray()).toEqual(
            nd
              .array(sums, { shape: [4, 5] })
              .astype(dtype)
              .toArray(),
          );
          expect(m.nnz).toBe(new Set(entries.map(([i, j]) => i * 5 + j)).size);
        },
      ),
      seeded,
    );
  });

  test('keeps NaN and 64-bit integers, and drops negative zero', () => {
    expect([...nd.csrFromDense([[-0, NaN]]).data]).toEqual([NaN]);
    expect([...nd.csrFromDense([[0n, -1n, 2n ** 62n + 1n]]).T.data]).toEqual([-1n, 2n ** 62n + 1n]);
  });

  const good = { data: [1, 2, 3], indices: [0, 1, 2], indptr: [0, 1, 3], shape: [2, 3] };
  test.each([
    [{ indices: [0, 1, 3] }, /row 1 has an entry in column 3/],
    [{ indices: [-1, 1, 2] }, /row 0 has an entry in column -1/],
    [{ indices: [0, 0.5, 2] }, /row 1 has an entry in column 0.5/],
    [{ indices: [0n, 2n ** 32n, 2n] }, /row 1 has an entry in column 4294967296/],
    [{ indices: [0, 1] }, /data has 3 values but indices has 2/],
    [{ indptr: [0, 3, 2, 3], shape: [3, 3] }, /row 1 ends at 2, before its start at 3/],
    [{ indptr: [1, 1, 3] }, /row 0 starts at 1/],
    [{ indptr: [0, 9, 3] }, /row 0 ends at 9/],
    [{ indptr: [0, 1, 2] }, /row 1 ends at 2 but data has 3/],
    [{ indptr: [0, 3] }, /indptr has 2 elements but shape has 2 rows/],
    [{ indptr: undefined }, /indptr is missing/],
    [{ shape: [2, 3, 1] }, /use \[rows, columns\]/],
    [{ shape: [2, 2 ** 31] }, /shape\[1\] is 2147483648/],
    [{ data: [[1, 2, 3]] }, /data has shape \[1, 3\]/],
    [{ indexes: [] }, /unknown option 'indexes'/],
  ])('refuses %o', (change, message) => {
    expect(() => nd.csr({ ...good, ...change } as never)).toThrow(message);
  });

  test('refuses coordinates out of range', () => {
    const coo = { data: [1, 2], row: [0, 1], col: [0, 1], shape: [2, 2] };
    expect(() => nd.csrFromCoo({ ...coo, row: [0, 2] })).toThrow(/entry 1 is in row 2/);
    expect(() => nd.csrFromCoo({ ...coo, col: [0, 2] })).toThrow(/row 1 has an entry in column 2/);
  });
});

describe('using a matrix', () => {
  test('slices, transposes and elements agree with the dense array', () => {
    const spec = fc.constantFrom(':', '1:', '::-1', '4:1:-2', '::2, :', '3:3', '-2:', '9:', '1:3:-1');
    fc.assert(
      fc.property(dense, spec, (a, rows) => {
        const m = nd.csrFromDense(a);
        expect(m.slice(rows).toDense().toArray()).toEqual(a.slice(rows).toArray());
        expect(parts(m.slice(rows))).toEqual(parts(nd.csrFromDense(a.slice(rows))));
        expect(parts(m.T)).toEqual(parts(nd.csrFromDense(a.T)));
        expect(m.T.shape).toEqual(a.T.shape);
        if (a.size > 0) expect(m.get(-1, 0)).toBe(a.get(-1, 0));
      }),
      seeded,
    );
  });

  test('an index gives one row, and columns cannot be sliced', () => {
    const m = nd.csrFromDense([
      [1, 0],
      [0, 2],
    ]);
    expect(m.slice(-1).toDense().toArray()).toEqual([[0, 2]]);
    expect(() => m.slice(':, 1')).toThrow(/by rows alone/);
    expect(() => m.slice(2)).toThrow(/out of range/);
  });

  test('row norms survive overflow and underflow', () => {
    const m = nd.csrFromDense([
      [3, 0, -4],
      [0, 0, 0],
      [3 * 2 ** 700, 2 ** 702, 0],
      [0, 1e-200, 0],
    ]);
    expect(m.rowNorms().toArray()).toEqual([5, 0, 5 * 2 ** 700, 1e-200]);
    expect(m.rowNorms({ ord: 1 }).get(0)).toBe(7);
    expect(m.rowNorms({ ord: Infinity }).get(0)).toBe(4);
    expect(() => m.rowNorms({ ord: 3 })).toThrow(/ord is 3/);
  });

  test('the product with its own transpose agrees with a plain loop, and wraps as integers do', () => {
    fc.assert(
      fc.property(dense, (a) => {
        const rows = (a.toArray() as nd.Scalar[][]).map((row) => row.map((value) => BigInt(value)));
        const sums = rows.flatMap((x) =>
          rows.map((y) =>
            BigInt.asIntN(
              64,
              x.reduce((sum, v, j) => sum + v * y[j], 0n),
            ),
          ),
        );
        const expected = nd.array(sums, { shape: [rows.length, rows.length] }).astype(a.dtype);
        const result = nd.csrFromDense(a).matmul(a.T);
        expect([result.dtype, result.toArray()]).toEqual([a.dtype, expected.toArray()]);
      }),
      seeded,
    );
  });

  test('multiplies a vector, and names shapes that do not match', () => {
    const m = nd.csrFromDense(
      [
        [0, 2],
        [3, 0],
      ],
      { dtype: 'int8' },
    );
    expectTypeOf(m.matmul([0.5, 1])).toEqualTypeOf<nd.NDArray<'float64'>>();
    expect(m.matmul([0.5, 1]).toArray()).toEqual([2, 1.5]);
    expect(() => m.matmul([1, 2, 3])).toThrow(/\[2, 2\] and \[3\]/);
  });

  test('a million rows and columns cost no product of them', () => {
    const m = nd.csrFromCoo({ data: [3], row: [5], col: [999_999], shape: [1e6, 1e6] });
    expect(m.T.rowNorms().get(999_999)).toBe(3);
    expect(() => m.toDense()).toThrow(/over the limit/);
  });
});

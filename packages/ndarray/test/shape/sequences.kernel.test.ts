// Long arrays take a back end's loops. Single values and plain arithmetic say what those must give.
import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const LENGTH = 4500;
const each = <T>(value: (i: number) => T) => Array.from({ length: LENGTH }, (_, i) => value(i));

function expectSameStream(draw: (rng: nd.Rng, length: number) => nd.NDArray) {
  const [long, short] = [nd.rng(7), nd.rng(7)];
  expect(draw(long, LENGTH).toArray()).toEqual(each(() => draw(short, 1).item()));
  expect(long.random()).toBe(short.random());
}

test.each(['float32', 'float64'] as const)('uniform %s values are those drawn one by one', (dtype) => {
  expectSameStream((rng, length) => rng.uniform(-0.3, 1.7e3, length, { dtype }));
});

test.each([1, 2, 3, 49, 1000, 2 ** 31 - 1, 2 ** 31 + 1, 2 ** 32 - 1, 2 ** 32, 2 ** 32 + 1])(
  'integers in a span of %d are those drawn one by one',
  (span) => expectSameStream((rng, length) => rng.integers(-5, span - 5, length, { dtype: 'int64' })),
);

test('steps round the product and then the sum', () => {
  const step = 0.1 + 0.7 - 0.1;
  expect(nd.arange(0.1, 0.7 * LENGTH, 0.7).toArray()).toEqual(each((i) => 0.1 + i * step));
});

test.each([1, 3, 49, 46_341, 2 ** 31 - 1, 2 ** 31])('unravelIndex divides exactly by %d', (length) => {
  const last = 2 ** 31 - 1;
  const multiples = each((i) => Math.floor((last / length / LENGTH) * (i + 1)) * length);
  const flat = multiples.flatMap((at) => [Math.max(0, at - 1), at]).concat(last);
  const [rows, columns] = nd.unravelIndex(flat, [Math.ceil(2 ** 31 / length), length]);
  const [sameRows] = nd.unravelIndex(nd.array(flat, { dtype: 'int32' }), [
    Math.ceil(2 ** 31 / length),
    length,
  ]);
  expect(rows.toArray()).toEqual(flat.map((at) => Math.floor(at / length)));
  expect(sameRows.toArray()).toEqual(rows.toArray());
  expect(columns.toArray()).toEqual(flat.map((at) => at % length));
});

test.each([-(2 ** 31), -11, 10, 2 ** 31 - 1])('take refuses the int32 index %d', (index) => {
  const indices = nd.zeros(LENGTH, { dtype: 'int32' });
  indices.data[LENGTH - 100] = index;
  expect(() => nd.take(nd.arange(10), indices)).toThrow(`index ${index} is out of range`);
});

test.each(['bool', 'uint8', 'int32', 'uint32', 'int64'] as const)(
  'bincount counts a long %s view',
  (dtype) => {
    const a = nd
      .rng(1)
      .integers(0, dtype === 'bool' ? 2 : 9, 2 * LENGTH, { dtype })
      .slice('::-2');
    const floats = a.astype('float64');
    expect(nd.bincount(a).toArray()).toEqual(nd.bincount(floats).toArray());
    expect(nd.bincount(a, { weights: floats }).toArray()).toEqual(
      nd.bincount(floats, { weights: floats }).toArray(),
    );
  },
);

test('bincount names a negative integer in a long array', () => {
  const a = nd.ones(LENGTH, { dtype: 'int32' });
  a.data[LENGTH - 1] = -3;
  expect(() => nd.bincount(a)).toThrow('the array holds -3');
});

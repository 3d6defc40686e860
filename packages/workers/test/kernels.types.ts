import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

const pool = createPool();
const a = nd.zeros([2, 2], { dtype: 'int64' });

const same = await pool.mapIndexed(a, (value, [i], { by }) => value + BigInt(i * by), { args: { by: 2 } });
expectTypeOf(same).toEqualTypeOf<nd.NDArray<'int64'>>();
const mask = await pool.mapIndexed(a, async (value) => value > 0n, {
  out: nd.zeros([2, 2], { dtype: 'bool' }),
});
expectTypeOf(mask).toEqualTypeOf<nd.NDArray<'bool'>>();
// @ts-expect-error A kernel must return the new value.
await pool.mapIndexed(a, () => {});
// @ts-expect-error `args` has no such member.
await pool.mapIndexed(a, (_value, _index, args) => args.other, { args: { by: 2 } });

expectTypeOf(await pool.forRange(9, async (start) => `${start}`)).toEqualTypeOf<string[]>();
expectTypeOf(await pool.forRange(9, { module: '/k.js' })).toEqualTypeOf<unknown[]>();
expectTypeOf(await pool.forRange<number>(9, { module: '/k.js' }, { args: { a } })).toEqualTypeOf<number[]>();

expectTypeOf(await pool.applyAlongAxis(a, (lane) => lane.get(0))).toEqualTypeOf<nd.NDArray<'int64'>>();
expectTypeOf(await pool.applyAlongAxis(a, async () => [1, 2])).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.applyAlongAxis(a, (lane) => lane.size, { dtype: 'int8' })).toEqualTypeOf<
  nd.NDArray<'int8'>
>();
expectTypeOf(nd.fromFunction((i, j) => i === j, [2, 2])).toEqualTypeOf<nd.NDArray<'bool'>>();
expectTypeOf(nd.arraySplit(a, 2)).toEqualTypeOf<nd.NDArray<'int64'>[]>();
for (const [, value] of nd.ndenumerate(a)) expectTypeOf(value).toEqualTypeOf<bigint>();

const pixels = new Uint8ClampedArray(4);
expectTypeOf(await pool.mapIndexed(pixels, (value) => 2 * value)).toEqualTypeOf<nd.NDArray<'uint8'>>();
expectTypeOf(
  await pool.mapIndexed([1, 2, 3, 4], (value, _index, { by }) => by * value, {
    out: pixels,
    args: { by: 2 },
  }),
).toEqualTypeOf<nd.NDArray<'uint8'>>();

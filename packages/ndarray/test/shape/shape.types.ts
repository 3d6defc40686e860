import * as nd from 'ndshare';
import { expectTypeOf } from 'vitest';

type Of<D extends nd.DType> = nd.NDArray<D>;
const f32 = nd.zeros([2, 2], { dtype: 'float32' });
const i32 = nd.arange(0, 4, { dtype: 'int32' });
const rng = nd.rng(1);

expectTypeOf(f32).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.arange(4)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.full(2, true)).toEqualTypeOf<Of<'bool'>>();
expectTypeOf(nd.onesLike(new Int8Array(2))).toEqualTypeOf<Of<'int8'>>();
expectTypeOf(nd.eye(2, 3, { dtype: 'uint8' })).toEqualTypeOf<Of<'uint8'>>();
// @ts-expect-error The dtype comes from the call, never from what the caller hopes for.
export const hoped: Of<'int8'> = nd.zeros(2);

expectTypeOf(nd.flip([[1n]])).toEqualTypeOf<Of<'int64'>>();
expectTypeOf(nd.take(f32, i32)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(f32.at(':', [0]).ravel().repeat(2)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.split(i32, 2)).toEqualTypeOf<Of<'int32'>[]>();
expectTypeOf(nd.meshgrid(i32, [1])).toEqualTypeOf<[Of<'int32'>, Of<'float64'>]>();
expectTypeOf(nd.meshgrid(i32, f32, { indexing: 'ij' })).toEqualTypeOf<[Of<'int32'>, Of<'float32'>]>();
expectTypeOf(nd.concatenate([f32, i32])).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.vstack([f32, f32, [true, false]])).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.stack([1, 2].map(() => i32))).toEqualTypeOf<Of<'int32'>>();
expectTypeOf(nd.fromScijs(nd.toScijs(f32).step(-1))).toEqualTypeOf<Of<'float32'>>();

expectTypeOf(nd.unravelIndex(5, [2, 3])).toEqualTypeOf<number[]>();
expectTypeOf(nd.unravelIndex(i32, [2, 3])).toEqualTypeOf<Of<'int32'>[]>();
expectTypeOf(nd.ravelMultiIndex([1, 2], [2, 3])).toEqualTypeOf<number>();
expectTypeOf(nd.ravelMultiIndex([i32, i32], [4, 4])).toEqualTypeOf<Of<'int32'>>();

expectTypeOf(rng.normal(0, 1)).toEqualTypeOf<number>();
expectTypeOf(rng.normal([2], { dtype: 'float32' })).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(rng.integers(0, 9, [2])).toEqualTypeOf<Of<'int32'>>();
expectTypeOf(rng.choice(9)).toEqualTypeOf<number>();
expectTypeOf(rng.choice(9, { size: 2 })).toEqualTypeOf<Of<'int32'>>();
expectTypeOf(rng.choice(f32, 2, { replace: false })).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(rng.permutation(9)).toEqualTypeOf<Of<'int32'>>();

// Reading needs no casts, at any rank.
export const rows: number[][] = f32.toArray();
export const list: bigint[] = nd.array([1n]).toArray();
export const corner: number = f32.toArray()[0][0] + 1;
// @ts-expect-error The elements are numbers.
export const words: string[] = f32.toArray();
for (const row of f32) expectTypeOf(row.get(0)).toEqualTypeOf<number>();
for (const row of f32) expectTypeOf(nd.flip(row)).toEqualTypeOf<Of<'float32'>>();
for (const value of i32) expectTypeOf(Math.abs(value) + value).toEqualTypeOf<number>();
expectTypeOf([...f32.flat]).toEqualTypeOf<number[]>();

import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

type Of<D extends nd.DType> = nd.NDArray<D>;
declare const [bool, i8, u8, i16, u16]: [Of<'bool'>, Of<'int8'>, Of<'uint8'>, Of<'int16'>, Of<'uint16'>];
declare const [i32, i64, u64, f32, any]: [Of<'int32'>, Of<'int64'>, Of<'uint64'>, Of<'float32'>, nd.NDArray];
declare const unknownNumber: number;

// Arrays promote.
expectTypeOf(nd.add(i8, u8)).toEqualTypeOf<Of<'int16'>>();
expectTypeOf(nd.add(i64, u64)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.add(f32, [[1, 2]])).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.add(f32, new Int16Array(1))).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.add(any, any)).toEqualTypeOf<nd.NDArray>();

// Scalars are weak.
expectTypeOf(nd.multiply(f32, unknownNumber)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.multiply(-2, i8)).toEqualTypeOf<Of<'int8'>>();
expectTypeOf(nd.multiply(i8, 2.5)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.multiply(i8, unknownNumber)).toEqualTypeOf<Of<'int8' | 'float64'>>();
expectTypeOf(nd.add(bool, 1)).toEqualTypeOf<Of<'int64'>>();

// Each rule.
expectTypeOf(nd.divide(i8, i8)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.divide(f32, i8)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.sqrt(u8)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.sqrt(i32)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.hypot(i16, u16)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.square(bool)).toEqualTypeOf<Of<'int8'>>();
expectTypeOf(nd.less(f32, 1)).toEqualTypeOf<Of<'bool'>>();
expectTypeOf(nd.where(bool, f32, 0)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.where(bool, 1, 0)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.clip(u8, 0, 9)).toEqualTypeOf<Of<'uint8'>>();
expectTypeOf(nd.clip(u8, null, 0.5)).toEqualTypeOf<Of<'float64'>>();
expectTypeOf(nd.clip(u8, 0.5, f32)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.clip(u16, i16, f32)).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.round(i32, { decimals: -1 })).toEqualTypeOf<Of<'int32'>>();
expectTypeOf(nd.matmul(i8, f32)).toEqualTypeOf<Of<'float32'>>();

// Scalars against arrays.
expectTypeOf(nd.sqrt(2)).toEqualTypeOf<number>();
expectTypeOf(nd.add(1n, 2n)).toEqualTypeOf<bigint>();
expectTypeOf(nd.isclose(1, 2)).toEqualTypeOf<boolean>();
expectTypeOf(nd.isclose([1], 2)).toEqualTypeOf<Of<'bool'>>();
expectTypeOf(nd.vdot(i64, i8)).toEqualTypeOf<bigint>();

// `out` decides.
expectTypeOf(nd.add(i8, i8, { out: f32 })).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(nd.matmul(i8, i8, { out: i32 })).toEqualTypeOf<Of<'int32'>>();
// @ts-expect-error `out` is an NDArray.
nd.add(i8, i8, { out: [0] });
// @ts-expect-error The result is float64, whatever it is assigned to.
export const wrong: Of<'int8'> = nd.divide(i8, i8);

// Methods, which must not keep a narrower array from standing for a wider one.
expectTypeOf(i8.add(1).multiply(f32).sqrt().matmul(f32.T).clip(0, 1).round()).toEqualTypeOf<Of<'float32'>>();
expectTypeOf(i8.greater(0).logicalNot().get(0)).toEqualTypeOf<boolean>();
export const wider: nd.NDArray = f32;

const pool = createPool();
expectTypeOf(pool.add(i8, u8, { signal: AbortSignal.abort() })).toEqualTypeOf<Promise<Of<'int16'>>>();
expectTypeOf(pool.exp(i32, { out: f32 })).toEqualTypeOf<Promise<Of<'float32'>>>();
expectTypeOf(pool.where(bool, u8, 0)).toEqualTypeOf<Promise<Of<'uint8'>>>();
expectTypeOf(pool.matmul(f32, f32)).toEqualTypeOf<Promise<Of<'float32'>>>();

// What passes for both an array and a scalar counts as an array.
for (const row of nd.zeros([2, 3], { dtype: 'float32' })) {
  expectTypeOf(nd.multiply(row, 2)).toEqualTypeOf<nd.NDArray<'float32'>>();
  expectTypeOf(row.exp()).toEqualTypeOf<nd.NDArray<'float32'>>();
  expectTypeOf(nd.clip(row, row, 1)).toEqualTypeOf<nd.NDArray<'float32'>>();
  expectTypeOf(nd.quantile([1, 2], row)).toEqualTypeOf<nd.NDArray<'float64'>>();
  expectTypeOf(nd.rng(1).permutation(row)).toEqualTypeOf<nd.NDArray<'float32'>>();
}
expectTypeOf(nd.add(nd.zeros(3).toArray(), 1)).toEqualTypeOf<nd.NDArray<'float64'>>();

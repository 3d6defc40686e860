import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

const floats = nd.array([[1, 2]], { dtype: 'float32' });
const bytes = floats.astype('uint8');
declare const maybeAxis: number | undefined;
declare const flag: boolean;

// A full reduction is a scalar; one with an axis, or with keepdims, is an array.
expectTypeOf(nd.sum(floats)).toEqualTypeOf<number>();
expectTypeOf(nd.sum(floats, {})).toEqualTypeOf<number>();
expectTypeOf(nd.sum(floats, { axis: null, keepdims: false })).toEqualTypeOf<number>();
expectTypeOf(nd.sum(floats, { axis: [0, 1] })).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.sum(floats, { keepdims: true })).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.sum(floats, { axis: maybeAxis })).toEqualTypeOf<nd.NDArray<'float32'> | number>();
expectTypeOf(nd.sum(floats, { keepdims: flag })).toEqualTypeOf<nd.NDArray<'float32'> | number>();

expectTypeOf(nd.sum([true])).toEqualTypeOf<bigint>();
expectTypeOf(nd.sum(bytes, { axis: 0 })).toEqualTypeOf<nd.NDArray<'uint64'>>();
expectTypeOf(nd.sum(bytes, { dtype: 'float64' })).toEqualTypeOf<number>();
expectTypeOf(nd.var(bytes, { axis: 0, ddof: 1 })).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.norm(floats, { ord: 2, axis: 1 })).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.max([1n])).toEqualTypeOf<bigint>();
expectTypeOf(nd.any(floats)).toEqualTypeOf<boolean>();
expectTypeOf(nd.argmin([1n])).toEqualTypeOf<number>();
expectTypeOf(nd.argmin(floats, { axis: 1 })).toEqualTypeOf<nd.NDArray<'int32'>>();
expectTypeOf(nd.cumsum(new Int32Array(2))).toEqualTypeOf<nd.NDArray<'int64'>>();
expectTypeOf(nd.median(bytes)).toEqualTypeOf<number>();
expectTypeOf(nd.quantile(bytes, 0.5)).toEqualTypeOf<number>();
expectTypeOf(nd.quantile(bytes, [0.5])).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.quantile(bytes, 0.5, { axis: 0, method: 'lower' })).toEqualTypeOf<nd.NDArray<'uint8'>>();
expectTypeOf(nd.diff(bytes, { n: 2 })).toEqualTypeOf<nd.NDArray<'uint8'>>();
expectTypeOf(nd.diff(bytes, { prepend: 0 })).toEqualTypeOf<nd.NDArray<'float64'>>();

expectTypeOf(floats.mean({ axis: 0 }).max()).toEqualTypeOf<number>();
expectTypeOf(bytes.sum()).toEqualTypeOf<bigint>();
expectTypeOf(bytes.std({ axis: 1, keepdims: true })).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(bytes.cumsum({ dtype: 'int32' })).toEqualTypeOf<nd.NDArray<'int32'>>();
expectTypeOf(floats).toExtend<nd.NDArray>();

const pool = createPool();
const { signal } = new AbortController();
expectTypeOf(pool.sum(bytes, { signal })).toEqualTypeOf<Promise<bigint>>();
expectTypeOf(pool.norm(floats, { onProgress: ({ fraction }) => void fraction })).toEqualTypeOf<
  Promise<number>
>();
expectTypeOf(pool.argmin(floats, { axis: 0, signal })).toEqualTypeOf<Promise<nd.NDArray<'int32'>>>();
expectTypeOf(pool.sum(floats, { axis: 0, onProgress: ({ stage }) => void stage })).toEqualTypeOf<
  Promise<nd.NDArray<'float32'>>
>();
expectTypeOf(pool.percentile(floats, [5, 95])).toEqualTypeOf<Promise<nd.NDArray<'float32'>>>();

// @ts-expect-error argmin takes one axis.
nd.argmin(floats, { axis: [0, 1] });
// @ts-expect-error The option is spelled keepdims.
nd.sum(floats, { keepDims: true });
// @ts-expect-error A typo beside a known option.
nd.sum(floats, { axis: 0, keepDims: true });
// @ts-expect-error Likewise in a method.
floats.std({ axis: 0, dof: 1 });
// @ts-expect-error Likewise in a quantile.
nd.quantile(floats, 0.5, { axis: 0, interpolation: 'lower' });
// @ts-expect-error Likewise in unique.
nd.unique(floats, { axis: 0, return_counts: true });
// @ts-expect-error Likewise in histogram.
nd.histogram(floats, { bins: 3, normed: true });

declare const forwarded: nd.ReduceOptions | undefined;
expectTypeOf(nd.max(floats, forwarded)).toEqualTypeOf<nd.NDArray<'float32'> | number>();
expectTypeOf(nd.max(floats, undefined)).toEqualTypeOf<number>();
expectTypeOf(pool.diff(bytes, { n: 2, signal })).toEqualTypeOf<Promise<nd.NDArray<'uint8'>>>();

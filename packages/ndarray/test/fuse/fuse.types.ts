import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

const a = nd.zeros([2, 3], { dtype: 'float32' });
const out = nd.zeros([2]);
const pool = createPool();

const loose = nd.fuse((x, y) => nd.abs(x.subtract(y)).mean({ axis: 1 }));
expectTypeOf(loose(a, a)).toEqualTypeOf<nd.NDArray<'float32' | 'float64'>>();
expectTypeOf(loose(a, a, { out })).toEqualTypeOf<nd.NDArray<'float64'>>();
// @ts-expect-error An argument is missing.
loose(a);
// @ts-expect-error There is no such option.
loose(a, a, { output: out });

const exact = nd.fuse((x: nd.NDArray<'float32'>, scale: number) => x.multiply(scale));
expectTypeOf(exact(a, 2)).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(exact(a, 2, {})).toEqualTypeOf<nd.NDArray<'float32'>>();
// @ts-expect-error The dtype is wrong.
exact(out, 2);

const mixed = nd.fuse((x, limit: number) => x.greater(limit));
expectTypeOf(mixed(a, 2)).toEqualTypeOf<nd.NDArray<'bool'>>();

const generic = nd.fuse(<D extends nd.DType>(x: nd.NDArray<D>) => x.max({ axis: 0 }));
expectTypeOf(generic(a)).toEqualTypeOf<nd.NDArray<'float32'>>();

const total = nd.fuse((x: nd.NDArray<'int32'>) => x.square().sum());
expectTypeOf(total(a.astype('int32'))).toEqualTypeOf<bigint>();

// @ts-expect-error The result must be one array or scalar.
nd.fuse((x) => [x, x]);

expectTypeOf(pool.evaluate(exact, [a, 2])).toEqualTypeOf<Promise<nd.NDArray<'float32'>>>();
expectTypeOf(pool.evaluate(loose, [a, a], { out, onProgress() {} })).toEqualTypeOf<
  Promise<nd.NDArray<'float64'>>
>();
// @ts-expect-error The scale is missing.
pool.evaluate(exact, [a]);
// @ts-expect-error The function is not fused.
pool.evaluate((x: nd.NDArray) => x, [a]);

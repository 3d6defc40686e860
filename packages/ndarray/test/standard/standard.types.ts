import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

type Singles = nd.NDArray<'float32'>;
type Doubles = nd.NDArray<'float64'>;
type Bytes = nd.NDArray<'uint8'>;
const singles = nd.array(new Float32Array(3));
const bytes = nd.array(new Uint8Array(3));
const pool = createPool();

expectTypeOf(nd.tril(bytes)).toEqualTypeOf<Bytes>();
expectTypeOf(nd.unstack(bytes)).toEqualTypeOf<Bytes[]>();
expectTypeOf(nd.trace(bytes)).toEqualTypeOf<nd.NDArray<'uint64'>>();
expectTypeOf(bytes.trace({ dtype: 'float32' })).toEqualTypeOf<Singles>();
expectTypeOf(nd.vecdot(bytes, singles)).toEqualTypeOf<Singles>();
expectTypeOf(nd.cumulativeSum(singles, { includeInitial: true })).toEqualTypeOf<Singles>();

expectTypeOf(nd.einsum('i,i,i', bytes, singles, bytes)).toEqualTypeOf<Singles>();
expectTypeOf(nd.einsum('i,i', bytes, [1, 2, 3])).toEqualTypeOf<Doubles>();
expectTypeOf(nd.einsum('i,i', bytes, bytes, { optimize: true })).toEqualTypeOf<Bytes>();
expectTypeOf(nd.einsum('i,i', bytes, bytes, { dtype: 'float32' })).toEqualTypeOf<Singles>();
expectTypeOf(nd.einsum('i', bytes, { out: singles })).toEqualTypeOf<Singles>();
expectTypeOf(pool.einsum('i', bytes, { signal: AbortSignal.abort() })).toEqualTypeOf<Promise<Bytes>>();
// @ts-expect-error There is no such option.
nd.einsum('i', bytes, { optimize: true, order: 'F' });

expectTypeOf(nd.average(bytes)).toEqualTypeOf<number>();
expectTypeOf(nd.average(singles, { axis: 0, weights: bytes })).toEqualTypeOf<Singles>();
expectTypeOf(nd.average(singles, { axis: 0, weights: [1, 2, 3] })).toEqualTypeOf<Doubles>();
expectTypeOf(nd.average(bytes, { returned: true }).sumOfWeights).toEqualTypeOf<number>();
expectTypeOf(nd.cov(singles)).toEqualTypeOf<Doubles>();
expectTypeOf(nd.corrcoef(singles, bytes, { dtype: 'float32' })).toEqualTypeOf<Singles>();
expectTypeOf(pool.cov(singles, { rowvar: false })).toEqualTypeOf<Promise<Doubles>>();
// @ts-expect-error Only cov has it.
nd.corrcoef(singles, { ddof: 0 });

expectTypeOf(nd.convolve(bytes, singles)).toEqualTypeOf<Singles>();
expectTypeOf(nd.interp(1, bytes, singles)).toEqualTypeOf<number>();
expectTypeOf(nd.interp(bytes, bytes, singles)).toEqualTypeOf<Doubles>();

expectTypeOf(nd.union1d(bytes, singles)).toEqualTypeOf<Singles>();
expectTypeOf(nd.setdiff1d(bytes, singles)).toEqualTypeOf<Bytes>();
expectTypeOf(nd.intersect1d(bytes, bytes)).toEqualTypeOf<Bytes>();
expectTypeOf(nd.intersect1d(bytes, bytes, { returnIndices: true }).values).toEqualTypeOf<Bytes>();
expectTypeOf(nd.uniqueInverse(bytes).inverseIndices).toEqualTypeOf<nd.NDArray<'int32'>>();

expectTypeOf(nd.finfo(singles).dtype).toEqualTypeOf<'float32'>();
expectTypeOf(nd.iinfo('int64').max).toEqualTypeOf<bigint>();
expectTypeOf(nd.iinfo(bytes).max).toEqualTypeOf<number>();
expectTypeOf(nd.resultType('int8', bytes)).toEqualTypeOf<'int16'>();
expectTypeOf(nd.resultType(bytes, 0.5)).toEqualTypeOf<'float64'>();
expectTypeOf(pool.acos(singles)).toEqualTypeOf<Promise<Singles>>();

const onAxis = pool.average(singles, { axis: 0, onProgress: ({ fraction }) => fraction });
expectTypeOf(onAxis).toEqualTypeOf<Promise<Singles>>();
expectTypeOf(pool.average(singles)).toEqualTypeOf<Promise<number>>();

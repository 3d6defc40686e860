import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

type Indices = nd.NDArray<'int32'>;
type Bytes = nd.NDArray<'uint8'>;
const bytes = nd.array(new Uint8Array(3));

expectTypeOf(nd.sort(bytes)).toEqualTypeOf<Bytes>();
expectTypeOf(bytes.sort().argsort()).toEqualTypeOf<Indices>();
expectTypeOf(nd.partition([1, 2], 0)).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.topk(bytes, 2).values).toEqualTypeOf<Bytes>();
expectTypeOf(createPool().sort(bytes)).toEqualTypeOf<Promise<Bytes>>();
expectTypeOf(nd.searchsorted(bytes, 1)).toEqualTypeOf<number>();
expectTypeOf(nd.searchsorted(bytes, [1])).toEqualTypeOf<Indices>();
expectTypeOf(nd.isin(bytes, [1])).toEqualTypeOf<nd.NDArray<'bool'>>();
expectTypeOf(nd.unique(bytes)).toEqualTypeOf<Bytes>();
expectTypeOf(nd.unique(bytes, { axis: 0, returnCounts: false })).toEqualTypeOf<Bytes>();
expectTypeOf(nd.bincount(bytes, { minlength: 4 })).toEqualTypeOf<Indices>();
expectTypeOf(nd.bincount(bytes, { weights: bytes })).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.histogram(bytes, { bins: 3, range: [0, 1] }).counts).toEqualTypeOf<Indices>();
expectTypeOf(nd.histogram(bytes, { density: true }).counts).toEqualTypeOf<nd.NDArray<'float64'>>();

const found = nd.unique(bytes, { returnCounts: true });
expectTypeOf([found.values, found.counts] as const).toEqualTypeOf<readonly [Bytes, Indices]>();
// @ts-expect-error It was not asked for.
found.inverse;

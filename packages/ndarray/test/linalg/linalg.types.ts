import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

declare const pool: Pool;
declare const signal: AbortSignal;
const single = nd.ones([2, 2], { dtype: 'float32' });

expectTypeOf(nd.linalg.inv(single)).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.linalg.solve(single, [1, 2])).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.linalg.svd(single.astype('int8')).s).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf(nd.linalg.qr(single).q).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.linalg.qr(single, { mode: 'r' })).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.linalg.vectorNorm(single)).toEqualTypeOf<number>();
expectTypeOf(nd.linalg.vectorNorm(single, { axis: 0 })).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(pool.linalg.det(single, { signal })).toEqualTypeOf<Promise<nd.NDArray<'float32'>>>();
expectTypeOf(pool.linalg.norm(single, { ord: 'nuc', signal })).toEqualTypeOf<Promise<number>>();
expectTypeOf(pool.linalg.eigh(single, { upper: true })).toEqualTypeOf<Promise<nd.EighResult<'float32'>>>();

// @ts-expect-error Only the pool takes a signal.
nd.linalg.det(single, { signal });
// @ts-expect-error The option is `upper`.
nd.linalg.eigh(single, { UPLO: 'U' });

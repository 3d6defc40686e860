import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expectTypeOf } from 'vitest';

expectTypeOf((await io.loadCsv('a.csv')).array).toEqualTypeOf<nd.NDArray<'float64'>>();
expectTypeOf((await io.loadCsv(new URL('file:///a'), { dtype: 'int32' })).array).toEqualTypeOf<
  nd.NDArray<'int32'>
>();
expectTypeOf(new nd.ArrayBuilder().pop()).toEqualTypeOf<number>();
expectTypeOf(new nd.ArrayBuilder({ dtype: 'int64' }).get(0)).toEqualTypeOf<bigint>();
expectTypeOf(new nd.ArrayBuilder({ dtype: 'float32', rowShape: [3] }).get(0)).toEqualTypeOf<
  nd.NDArray<'float32'>
>();
expectTypeOf(new nd.RingBuffer(3, { dtype: 'bool' }).shift()).toEqualTypeOf<boolean>();
expectTypeOf(new nd.RingBuffer(3, { rowShape: [2] }).view()).toEqualTypeOf<nd.NDArray<'float64'>>();

type Singles = nd.NDArray<'float32'>;
const dtype = 'float32';
expectTypeOf(await io.loadNpy('a')).toEqualTypeOf<nd.NDArray>();
expectTypeOf(['a'].map(io.loadNpy)).toEqualTypeOf<Promise<nd.NDArray>[]>();
expectTypeOf(await io.loadNpy('a', { dtype })).toEqualTypeOf<Singles>();
expectTypeOf((await io.loadNpz('a', { dtype })).x).toEqualTypeOf<Singles>();
expectTypeOf(await io.loadSparseNpz('a', { dtype })).toEqualTypeOf<nd.CsrMatrix<'float32'>>();
expectTypeOf(await io.loadHdf5('a', { dtype })).toEqualTypeOf<Singles>();
expectTypeOf(await (await io.openNpy('a', { dtype })).rows(0)).toEqualTypeOf<Singles>();
expectTypeOf(await (await io.openHdf5('a', { dtype })).rows(0)).toEqualTypeOf<Singles>();
expectTypeOf((await io.loadParquet('a', { dtype })).array).toEqualTypeOf<Singles>();
// @ts-expect-error Only the option narrows the type.
export const unchecked: Singles = await io.loadHdf5('a');

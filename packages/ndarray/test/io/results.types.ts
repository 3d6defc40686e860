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

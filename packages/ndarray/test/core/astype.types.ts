import * as nd from 'ndshare';
import { expectTypeOf } from 'vitest';

const a = nd.array([[1, 2]], { dtype: 'float32' });
expectTypeOf(a.slice('0').T.copy()).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(a.astype('int64').get(0, 0)).toEqualTypeOf<bigint>();
expectTypeOf(a.astype('bool').get(0, 0)).toEqualTypeOf<boolean>();
// @ts-expect-error There is no such dtype.
a.astype('float16');

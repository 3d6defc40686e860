/// <reference lib="esnext.float16" />
import * as nd from 'ndshare';
import { expectTypeOf } from 'vitest';

const a = nd.array(new Float16Array(2));
expectTypeOf(a).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(a.toTypedArray()).toEqualTypeOf<Float32Array<ArrayBuffer>>();
new Response((a as nd.NDArray).toTypedArray());
nd.put(new Uint8ClampedArray(1), 0, 300);

// Vue types a value in a `ref` by its public members alone.
type Unwrapped<T> = { [Key in keyof T]: T[Key] };
expectTypeOf<Unwrapped<nd.ArrayBuilder>>().toExtend<nd.ArrayBuilder>();
expectTypeOf<Unwrapped<nd.RingBuffer>>().toExtend<nd.RingBuffer>();
expectTypeOf<Unwrapped<nd.Rng>>().toExtend<nd.Rng>();
expectTypeOf<Unwrapped<nd.ScijsArray>>().toExtend<nd.ScijsArray>();

// A function that is generic in a float dtype gets that dtype back.
import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';

type Float = 'float32' | 'float64';
declare const [mask, bytes, factor]: [nd.NDArray<'bool'>, nd.NDArray<'uint8'>, number];

export function arrays<D extends Float>(v: nd.NDArray<D>): nd.NDArray<D>[] {
  return [
    v.add(v),
    v.subtract(1),
    v.multiply(factor),
    v.multiply(bytes),
    v.divide(v),
    v.divide(2.5),
    v.power(2),
    v.mod(v),
    v.negative(),
    v.square(),
    v.sqrt(),
    v.round(),
    v.clip(0, 1),
    v.clip(v, v),
    v.matmul(v.T),
    v.add(v, { out: v }),
    nd.add(v, v),
    nd.subtract(1, v),
    nd.hypot(v, v),
    nd.tanh(v),
    nd.nanToNum(v),
    nd.where(mask, v, 0),
    nd.where(mask, v, v),
    nd.outer(v, v),
    v.sum({ axis: 0 }),
    v.mean({ axis: 0 }),
    v.max({ axis: 0 }),
    v.cumsum(),
    nd.norm(v, { axis: 1 }),
    nd.median(v, { axis: 1 }),
    nd.quantile(v, [0.5]),
    nd.diff(v),
    nd.sort(v),
    nd.unique(v),
    nd.zerosLike(v),
    nd.concatenate([v, v]),
    nd.stack([v, v, v]),
    nd.vstack([v].concat(v)),
    v.add(v).add(v),
    v.multiply(2).add(1).sqrt(),
    v.subtract(v.mean({ axis: 0 })).divide(v.std({ axis: 0 })),
    v.subtract(v.max()).exp().divide(v.exp().sum()),
    v.divide(nd.norm(v)),
    v.matmul(v).add(v).maximum(0).sum({ axis: 1 }),
  ];
}

export function scalars<D extends Float>(v: nd.NDArray<D>): number[] {
  return [v.sum(), v.max(), v.std(), nd.vdot(v, v), v.add(v).get(0), v.subtract(v).square().mean()];
}

export function jobs<D extends Float>(pool: Pool, v: nd.NDArray<D>): Promise<nd.NDArray<D>>[] {
  return [pool.add(v, v), pool.exp(v), pool.matmul(v, v), pool.mean(v, { axis: 0 })];
}

export function widened<D extends Float>(v: nd.NDArray<D>): nd.NDArray<D>[] {
  return [
    // @ts-expect-error JS numbers in a list are float64.
    v.add([1, 2]),
    // @ts-expect-error float32 does not hold an int32.
    v.add(v.argsort()),
  ];
}

export function anyDType<D extends nd.DType>(v: nd.NDArray<D>): nd.NDArray<D> {
  // @ts-expect-error Integers divide to floats.
  return v.divide(v);
}

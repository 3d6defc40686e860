// The expressions of the fuse suite. python/fuse.py has the same ones, by name.
import * as nd from 'ndshare';

export type Expression = (a: nd.NDArray, b: nd.NDArray, c: nd.NDArray) => nd.NDArray | nd.Scalar;

const ROWS = { axis: 1, keepdims: true } as const;

export const EXPRESSIONS: Readonly<Record<string, Expression>> = {
  'multiply-add': (a, b, c) => a.multiply(b).add(c),
  polynomial: (a) => a.multiply(0.25).add(0.75).multiply(a).subtract(1.5).multiply(a).add(2),
  interpolation: (a, b, c) => a.add(b.subtract(a).multiply(c)),
  Gaussian: (a) => nd.exp(a.subtract(0.5).divide(1.5).square().multiply(-0.5)).multiply(0.266),
  sigmoid: (a) => nd.divide(1, nd.exp(a.negative()).add(1)),
  length: (a, b, c) => nd.sqrt(a.square().add(b.square()).add(c.square())),
  'leaky ReLU': (a) => nd.where(a.greater(0), a, a.multiply(0.01)),
  stencil: (a) =>
    a
      .slice(':-2, 1:-1')
      .add(a.slice('2:, 1:-1'))
      .add(a.slice('1:-1, :-2'))
      .add(a.slice('1:-1, 2:'))
      .multiply(0.25),
  softmax: (a) => {
    const powers = nd.exp(a.subtract(a.max(ROWS)));
    return powers.divide(powers.sum(ROWS));
  },
  standardising: (a) => a.subtract(a.mean({ axis: 0 })).divide(a.std({ axis: 0 })),
  'error of rows': (a, b) => nd.abs(a.subtract(b)).mean({ axis: 1 }),
  'sum of squares': (a, b) => a.subtract(b).square().sum(),
};

export function nearest(points: nd.NDArray, centroids: nd.NDArray): nd.NDArray {
  return nd.argmin(nd.norm(points.slice(':, None').subtract(centroids), { axis: 2 }), { axis: 1 });
}

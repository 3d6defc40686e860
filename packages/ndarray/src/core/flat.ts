import { load } from '../generated/access.js';
import type { Scalar } from './dtype.js';
import type { Elements } from './nested.js';
import { sizeOf } from './shape.js';

/** The parent of every built-in iterator, which has `map`, `take` and their kin from Node 22 on. */
const ITERATOR: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

function* eachElement({ dtype, data, shape, strides, offset }: Elements): Generator<Scalar, undefined> {
  const index = shape.map(() => 0);
  for (let left = sizeOf(shape), at = offset; left > 0; left--) {
    yield load(dtype, data, at);
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      at += strides[axis];
      if (++index[axis] < shape[axis]) break;
      at -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
}

/** Every element in row-major order. Not the generator itself, which Jest throws on when it prints a diff. */
export function flatIterator(elements: Elements): IterableIterator<Scalar> {
  const generator = eachElement(elements);
  return Object.create(ITERATOR, {
    next: { value: () => generator.next() },
    return: { value: () => generator.return(undefined) },
  });
}

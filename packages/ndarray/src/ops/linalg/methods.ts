import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { OutOptions } from '../elementwise/types.js';
import { installMethods } from '../install.js';
import { dot, matmul, type ProductResult } from './products.js';

/** A product, as a method of its first operand. */
type ProductMethod = <A extends NDArray, B extends ArrayInput, Out extends NDArray | undefined = undefined>(
  this: A,
  b: B,
  options?: OutOptions<Out>,
) => ProductResult<A, B, NoInfer<Out>>;

declare module '../../core/ndarray.js' {
  interface NDArray<D> {
    /** `nd.matmul(this, b)`. */
    matmul: ProductMethod;
    /** `nd.dot(this, b)`. */
    dot: ProductMethod;
  }
}

installMethods({ matmul, dot });

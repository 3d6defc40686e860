import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { OutOptions } from '../elementwise/types.js';
import { installMethods } from '../install.js';
import type { SumDType } from '../reductions/types.js';
import { dot, matmul, type ProductResult } from './products.js';
import { type TraceOptions, trace } from './trace.js';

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
    /** `nd.trace` of this array. */
    trace<From extends DType, To extends DType = SumDType<From>>(
      this: { readonly dtype: From },
      options?: TraceOptions<To>,
    ): NDArray<NoInfer<To>>;
  }
}

installMethods({ matmul, dot, trace });

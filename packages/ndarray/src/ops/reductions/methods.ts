// The common reductions as methods.

import type { DType } from '../../core/dtype.js';
import { installMethods } from '../install.js';
import * as functions from './functions.js';
import type { Only, ReductionName, ReductionOptions, ReductionResult } from './types.js';

// The dtype comes from `this`, which keeps NDArray covariant in it.
type Method<Name extends ReductionName> = <
  D extends DType,
  O extends ReductionOptions[Name] | undefined = undefined,
>(
  this: { readonly dtype: D },
  options?: Only<O, ReductionOptions[Name]>,
) => ReductionResult<Name, D, O>;

declare module '../../core/ndarray.js' {
  interface NDArray<D extends DType> {
    /** `nd.sum` of this array. */
    sum: Method<'sum'>;
    /** `nd.prod` of this array. */
    prod: Method<'prod'>;
    /** `nd.mean` of this array. */
    mean: Method<'mean'>;
    /** `nd.var` of this array. */
    var: Method<'var'>;
    /** `nd.std` of this array. */
    std: Method<'std'>;
    /** `nd.min` of this array. */
    min: Method<'min'>;
    /** `nd.max` of this array. */
    max: Method<'max'>;
    /** `nd.argmin` of this array. */
    argmin: Method<'argmin'>;
    /** `nd.argmax` of this array. */
    argmax: Method<'argmax'>;
    /** `nd.any` of this array. */
    any: Method<'any'>;
    /** `nd.all` of this array. */
    all: Method<'all'>;
    /** `nd.norm` of this array. */
    norm: Method<'norm'>;
    /** `nd.cumsum` of this array. */
    cumsum: Method<'cumsum'>;
    /** `nd.cumprod` of this array. */
    cumprod: Method<'cumprod'>;
  }
}

installMethods(functions, ['sum', 'prod', 'mean', 'var', 'std', 'norm', 'cumsum', 'cumprod']);
installMethods(functions, ['min', 'max', 'argmin', 'argmax', 'any', 'all']);

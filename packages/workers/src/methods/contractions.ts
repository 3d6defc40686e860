import type {
  ArrayInput,
  EinsumOptions,
  EinsumResult,
  NDArray,
  Only,
  ProductResult,
  TensordotOptions,
  VecdotOptions,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

/** Sums of products over chosen axes. */
export interface ContractionMethods {
  /** `nd.einsum`, with the same bits. */
  einsum<T extends readonly ArrayInput[]>(
    subscripts: string,
    ...operands: T
  ): Promise<EinsumResult<T, undefined>>;
  einsum<T extends readonly ArrayInput[], O extends (EinsumOptions & JobOptions) | undefined>(
    subscripts: string,
    ...operandsThenOptions: [...T, Only<O, EinsumOptions & JobOptions>]
  ): Promise<EinsumResult<T, O>>;
  /** `nd.tensordot`, with the same bits. */
  tensordot<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: TensordotOptions & JobOptions,
  ): Promise<ProductResult<A, B, undefined>>;
  /** `nd.vecdot`, with the same bits. */
  vecdot<A extends ArrayInput, B extends ArrayInput, Out extends NDArray | undefined = undefined>(
    a: A,
    b: B,
    options?: VecdotOptions<Out> & JobOptions,
  ): Promise<ProductResult<A, B, NoInfer<Out>>>;
}

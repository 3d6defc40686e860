import type {
  ApplyAlongAxisOptions,
  ArrayInput,
  DType,
  DTypeOf,
  NDArray,
  Scalar,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';
import type { Kernel } from '../user/kernel.js';

/** Options of `pool.mapIndexed`. */
export interface MapIndexedOptions<Args = unknown, D extends DType = DType> extends JobOptions {
  /** The kernel's last argument. Arrays within it are shared; all else is copied. */
  args?: Args;
  /** An array of the same shape for the results. By default they replace the input's elements. */
  out?: NDArray<D>;
}

/** Options of `pool.forRange`. */
export interface ForRangeOptions<Args = unknown> extends JobOptions {
  /** The kernel's last argument. Arrays within it are shared; all else is copied. */
  args?: Args;
  /** The length of every chunk but the last. By default `n / 256`, rounded up, for any number of workers. */
  chunkSize?: number;
}

export interface KernelMethods {
  /** `mapIndexed` into a `Uint8ClampedArray`, which rounds each result and holds it within 0 to 255. */
  mapIndexed<T extends ArrayInput, Args = undefined>(
    a: T,
    kernel: Kernel<[value: Scalar<DTypeOf<T>>, index: readonly number[], args: Args], Scalar>,
    options: Omit<MapIndexedOptions<Args>, 'out'> & { out: Uint8ClampedArray },
  ): Promise<NDArray<'uint8'>>;
  /**
   * Replaces each element with `kernel(value, index, args)`, or writes that to `out`, and gives the
   * array written. `index` is reused from call to call. Rejects if several indices map onto one
   * element of that array, or with the kernel's error, whose `index` says where it was.
   *
   * @example
   * await pool.mapIndexed(grid, (value, [i, j, k], { dx }) => value + dx * (i + j + k), { args: { dx: 0.1 } });
   */
  mapIndexed<T extends ArrayInput, Args = undefined, D extends DType = DTypeOf<T>>(
    a: T,
    kernel: Kernel<[value: Scalar<DTypeOf<T>>, index: readonly number[], args: Args], Scalar>,
    options?: MapIndexedOptions<Args, D>,
  ): Promise<NDArray<NoInfer<D>>>;

  /**
   * Cuts the range from 0 up to `n` into chunks, and gives `kernel(start, end, args)` of each, in order.
   * Rejects with the kernel's error, whose `range` says where it was.
   *
   * @example
   * const counts = await pool.forRange(10, (start, end) => end - start, { chunkSize: 4 }); // [4, 4, 2]
   */
  forRange<Result = unknown, Args = unknown>(
    n: number,
    kernel: Kernel<[start: number, end: number, args: Args], Result>,
    options?: ForRangeOptions<Args>,
  ): Promise<Result[]>;

  /**
   * `nd.applyAlongAxis` on the workers. Rejects when that throws, or with the kernel's error, whose
   * `index` is the lane's along the other axes.
   *
   * @example
   * await pool.applyAlongAxis(a, (row) => row.get(-1) - row.get(0), { axis: 1 });
   */
  applyAlongAxis<
    T extends ArrayInput,
    Result extends ArrayInput = NDArray,
    Args = undefined,
    D extends DType = DTypeOf<Result>,
  >(
    a: T,
    kernel: Kernel<[lane: NDArray<DTypeOf<T>>, args: Args], Result>,
    options?: ApplyAlongAxisOptions<Args, D> & JobOptions,
  ): Promise<NDArray<NoInfer<D>>>;
}

// A centred matrix times a plain one. A row's result does not depend on the rows beside it.
import { createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import { MAX_SIDE } from '../kernels/constants/matmul.js';
import { matmulKernels } from '../kernels/matmul.js';
import { chunkScratch } from '../rows/scratch.js';
import { blockOf, type Centred, type Float, multiply, readBlock, takeMatrix } from './centred.js';
import { CENTRING_NS, PRODUCT_BLOCK, PROJECTED_VALUES, SLICE_TERMS } from './tuning.js';

interface ProductArgs {
  readonly source: Centred;
  readonly factor: NDArray<Float>;
  readonly out: NDArray<Float>;
  readonly height: number;
}

const productTask = defineTask('pca.product', ({ source, factor, out, height }: ProductArgs, chunk): void => {
  const [depth, cols] = factor.shape;
  const top = chunk * height;
  const rows = Math.min(height, out.shape[0] - top);
  const buffer = takeMatrix(chunkScratch(), out.dtype, rows, Math.min(depth, SLICE_TERMS));
  for (let start = 0; start < depth; start += SLICE_TERMS) {
    const block = blockOf(buffer, 0, 0, rows, depth - start);
    readBlock(source, top, start, block);
    for (let left = 0; left < cols; left += PRODUCT_BLOCK) {
      checkpoint();
      const sums = blockOf(out, top, left, rows, PRODUCT_BLOCK);
      multiply(sums, block, blockOf(factor, start, left, SLICE_TERMS, PRODUCT_BLOCK), start > 0);
    }
  }
});

/** The product is in the dtype of `factor`. */
export function* productOf(fn: string, source: Centred, factor: NDArray<Float>): Plan<NDArray<Float>> {
  const [rows, depth] = source.values.shape;
  const [, cols] = factor.shape;
  const out = createArray(factor.dtype, [rows, cols], fn);
  if (out.size === 0) return out;
  const height = Math.min(MAX_SIDE, Math.ceil(PROJECTED_VALUES / Math.min(depth, SLICE_TERMS)));
  const cost = rows * (depth * (CENTRING_NS + cols * matmulKernels().nanoseconds) + cols);
  const progress = { stage: 'projecting', from: 0, to: 1 };
  yield* step(
    productTask,
    { source, factor, out, height },
    { chunks: Math.ceil(rows / height), cost, progress },
  );
  return out;
}

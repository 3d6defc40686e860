// A centred matrix times a plain one. A row's result does not depend on the rows beside it.
import { createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import { MAX_SIDE } from '../kernels/constants/matmul.js';
import { matmulKernels } from '../kernels/matmul.js';
import { chunkScratch } from '../rows/scratch.js';
import { blockReader, type Centred } from './centred.js';
import { type Float, multiply, partOf, type Slab, slabOf, takeSlab } from './slab.js';
import { CENTRING_NS, CHUNK_VALUES, PRODUCT_BLOCK, SLICE_TERMS } from './tuning.js';

interface ProductArgs {
  readonly source: Centred;
  readonly factor: Slab<Float>;
  readonly out: Slab<Float>;
  readonly height: number;
}

const productTask = defineTask('pca.product', ({ source, factor, out, height }: ProductArgs, chunk): void => {
  const { rows: depth, cols } = factor;
  const top = chunk * height;
  const scratch = chunkScratch();
  const buffer = takeSlab(scratch, out.dtype, Math.min(height, out.rows - top), Math.min(depth, SLICE_TERMS));
  const read = blockReader(source, out.dtype, buffer.rows, buffer.cols, scratch);
  for (let start = 0; start < depth; start += SLICE_TERMS) {
    const block = partOf(buffer, 0, 0, height, depth - start);
    read(top, start, block);
    for (let left = 0; left < cols; left += PRODUCT_BLOCK) {
      checkpoint();
      const sums = partOf(out, top, left, height, PRODUCT_BLOCK);
      multiply(sums, block, partOf(factor, start, left, SLICE_TERMS, PRODUCT_BLOCK), start > 0);
    }
  }
});

/** The product is in the dtype of `factor`. */
export function* productOf(fn: string, source: Centred, factor: NDArray<Float>): Plan<NDArray<Float>> {
  const { rows, cols: depth } = source.values;
  const [, cols] = factor.shape;
  const out = createArray(factor.dtype, [rows, cols], fn);
  if (out.size === 0) return out;
  const height = Math.min(MAX_SIDE, Math.ceil(CHUNK_VALUES / Math.min(depth, SLICE_TERMS)));
  const cost = rows * (depth * (CENTRING_NS + cols * matmulKernels().nanoseconds) + cols);
  const progress = { stage: 'projecting', from: 0, to: 1 };
  yield* step(
    productTask,
    { source, factor: slabOf(factor), out: slabOf(out), height },
    { chunks: Math.ceil(rows / height), cost, progress },
  );
  return out;
}

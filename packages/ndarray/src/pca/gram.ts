// The products of a centred matrix's columns with each other. Only the lower triangle is computed.
import { castInto } from '../core/cast.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import { backend } from '../kernels/backend.js';
import { matmulKernels } from '../kernels/matmul.js';
import { runPass } from '../ops/elementwise/pass.js';
import { chunkScratch } from '../rows/scratch.js';
import { blockOf, type Centred, type Float, multiply, readBlock, takeMatrix } from './centred.js';
import {
  CENTRING_NS,
  GRAM_BLOCK,
  GRAM_PANEL,
  LEAST_JOB_NS,
  PARTIAL_BYTES,
  PRODUCT_BLOCK,
  SLICE_TERMS,
  WANTED_JOBS,
} from './tuning.js';

/** Float32 sums join the float64 ones after this many terms. So many products of bytes less 128 add up exactly. */
const FLOAT32_TERMS = 1024;

/** A job is one square of `width` on or below the diagonal, summed over one part of the rows. */
interface GramArgs {
  readonly source: Centred;
  readonly dtype: Float;
  /** For each part, the products; and in a last row, the columns' sums. */
  readonly partials: NDArray<'float64'>;
  readonly width: number;
  readonly panel: number;
}

function addInto(to: NDArray, from: NDArray): void {
  const type = 'float64';
  runPass({ name: 'add', type, dtypes: [type, type, type], operands: [to, to, from] });
}

/** The row and column of the `index`-th square of a lower triangle. */
function squareAt(index: number): [row: number, column: number] {
  const row = Math.floor((Math.sqrt(8 * index + 1) - 1) / 2);
  return [row, index - (row * (row + 1)) / 2];
}

const gramTask = defineTask(
  'pca.gram',
  ({ source, dtype, partials, width, panel }: GramArgs, chunk): void => {
    const [depth, side] = source.values.shape;
    const [parts] = partials.shape;
    const part = chunk % parts;
    const [top, left] = squareAt(Math.floor(chunk / parts)).map((block) => block * width);
    const [rows, cols] = [top, left].map((start) => Math.min(width, side - start));
    const [first, end] = [part, part + 1].map((each) => Math.floor((each * depth) / parts));
    // Below the last columns comes a column of ones, whose products are the sums.
    const height = top + rows === side ? rows + 1 : rows;
    const total = blockOf(partials.slice(part), top, left, height, cols);
    const scratch = chunkScratch();
    const sums = dtype === 'float32' ? takeMatrix(scratch, dtype, height, cols) : total;
    const slice = Math.min(SLICE_TERMS, end - first);
    const [turned, plain] = [
      takeMatrix(scratch, dtype, height, slice),
      takeMatrix(scratch, dtype, slice, cols),
    ];
    if (height > rows) turned.slice(rows).fill(1);
    const isDiagonal = top === left;

    for (let start = first; start < end; start += slice) {
      checkpoint();
      const terms = Math.min(slice, end - start);
      const [a, b] = [blockOf(turned, 0, 0, rows, terms).T, blockOf(plain, 0, 0, terms, cols)];
      readBlock(source, start, left, b);
      if (isDiagonal) castInto(a.shape, a, b);
      else readBlock(source, start, top, a);
      const add = (sums === total ? start - first : (start - first) % FLOAT32_TERMS) > 0;
      for (let j = 0, across = isDiagonal ? panel : PRODUCT_BLOCK; j < cols; j += across) {
        const i = isDiagonal ? j : 0;
        const c = blockOf<NDArray<Float>>(sums, i, j, height, across);
        multiply(c, blockOf(turned, i, 0, height, terms), blockOf(b, 0, j, terms, across), add);
      }
      if (sums === total || (start + terms < end && (start + terms - first) % FLOAT32_TERMS > 0)) continue;
      for (let i = 0; i < height; i += panel) {
        const [to, from] = [total, sums].map((each) =>
          blockOf(each, i, 0, panel, isDiagonal ? i + panel : cols),
        );
        addInto(to, from);
      }
    }
  },
);

interface MergeArgs {
  readonly partials: NDArray<'float64'>;
  readonly band: number;
}

const mergeTask = defineTask('pca.merge', ({ partials, band }: MergeArgs, chunk): void => {
  const bandOf = (part: number): NDArray =>
    blockOf(partials.slice(part), chunk * band, 0, band, (chunk + 1) * band);
  for (let part = 1; part < partials.shape[0]; part++) addInto(bandOf(0), bandOf(part));
});

export interface Gram {
  /** Of shape [columns, columns]. What lies above the diagonal means nothing. */
  readonly products: NDArray<'float64'>;
  readonly sums: Float64Array;
}

/** Multiplies in `dtype`, and adds up in float64. */
export function* gramOf(source: Centred, dtype: Float): Plan<Gram> {
  const [depth, side] = source.values.shape;
  const blocks = Math.ceil(side / GRAM_BLOCK);
  const panel = GRAM_PANEL[backend().name];
  const width = Math.ceil(side / blocks / GRAM_PANEL.native) * GRAM_PANEL.native;
  const squares = (blocks * (blocks + 1)) / 2;
  const product = matmulKernels().nanoseconds / (dtype === 'float32' ? 2 : 1);
  const cost = depth * side * (((side + panel) * product) / 2 + 2 * blocks * CENTRING_NS);
  const most = Math.min(
    WANTED_JOBS / squares,
    cost / squares / LEAST_JOB_NS,
    depth / SLICE_TERMS,
    PARTIAL_BYTES / (8 * side * side),
  );
  const parts = 2 ** Math.floor(Math.log2(Math.max(1, most)));
  const partials = createArray('float64', [parts, side + 1, side], 'pca');
  const progress = { stage: 'products', from: 0, to: 1 };
  yield* step(
    gramTask,
    { source, dtype, partials, width, panel },
    { chunks: parts * squares, cost, progress },
  );
  const band = GRAM_PANEL.native;
  if (parts > 1)
    yield* step(
      mergeTask,
      { partials, band },
      { chunks: Math.ceil((side + 1) / band), cost: partials.size / 2 },
    );
  const merged = partials.slice(0);
  return { products: merged.slice(`:${side}`), sums: merged.data.subarray(side * side, side * (side + 1)) };
}

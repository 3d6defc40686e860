// The products of a centred matrix's columns with each other. Only the lower triangle is computed.
import { createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import { backend } from '../kernels/backend.js';
import { matmulKernels } from '../kernels/matmul.js';
import { chunkScratch } from '../rows/scratch.js';
import { blockReader, type Centred, transposed } from './centred.js';
import {
  combine,
  copyInto,
  type Float,
  multiply,
  partOf,
  type Slab,
  slabOf,
  takeSlab,
  turned,
} from './slab.js';
import {
  BAND,
  CENTRING_NS,
  CHUNK_VALUES,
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

/** The row and column of the `index`-th square of a lower triangle. */
function squareAt(index: number): [row: number, column: number] {
  const row = Math.floor((Math.sqrt(8 * index + 1) - 1) / 2);
  return [row, index - (row * (row + 1)) / 2];
}

/** Sets or increases `c` by a b, in panels of columns. With `isLower`, it skips what lies above each panel. */
function multiplyPanels(
  c: Slab<Float>,
  a: Slab,
  b: Slab,
  add: boolean,
  panel: number,
  isLower: boolean,
): void {
  for (let j = 0; j < c.cols; j += panel) {
    checkpoint();
    const i = isLower ? j : 0;
    multiply(
      partOf(c, i, j, c.rows, panel),
      partOf(a, i, 0, a.rows, a.cols),
      partOf(b, 0, j, b.rows, panel),
      add,
    );
  }
}

/** Adds float32 `sums` to `total`, by way of a `band` of float64 rows. */
function addWidened(total: Slab<Float>, sums: Slab, band: Slab<Float>, isLower: boolean): void {
  for (let i = 0; i < total.rows; i += band.rows) {
    const to = partOf(total, i, 0, band.rows, isLower ? i + band.rows : total.cols);
    combine(
      'add',
      to,
      to,
      copyInto(partOf(band, 0, 0, to.rows, to.cols), partOf(sums, i, 0, to.rows, to.cols)),
    );
  }
}

const gramTask = defineTask(
  'pca.gram',
  ({ source, dtype, partials, width, panel }: GramArgs, chunk): void => {
    const { rows: depth, cols: side, rowStride, colStride } = source.values;
    const [parts] = partials.shape;
    const part = chunk % parts;
    const [top, left] = squareAt(Math.floor(chunk / parts)).map((block) => block * width);
    const [rows, cols] = [top, left].map((start) => Math.min(width, side - start));
    const [first, end] = [part, part + 1].map((each) => Math.floor((each * depth) / parts));
    const isDiagonal = top === left;
    // After the last column comes one of ones, whose products are the sums.
    const height = top + rows === side ? rows + 1 : rows;
    const total = partOf(slabOf(partials.slice(part)), top, left, height, cols);

    const scratch = chunkScratch();
    const slice = Math.min(SLICE_TERMS, end - first);
    const sums = dtype === 'float32' ? takeSlab(scratch, dtype, height, cols) : total;
    const band = takeSlab(scratch, 'float64', BAND, cols);
    // The kernels read the left factor along its rows, so it is stored with a column of the source in each row.
    const columns = takeSlab(scratch, dtype, height, slice);
    (columns.data as Float64Array).fill(1, rows * columns.rowStride);
    const readColumns = blockReader(transposed(source), dtype, rows, slice, scratch);
    const plain = takeSlab(scratch, dtype, slice, cols);
    const readRows = blockReader(source, dtype, slice, cols, scratch);
    const liesInColumns = Math.abs(rowStride) < Math.abs(colStride);

    for (let start = first, held = 0; start < end; start += slice) {
      const terms = Math.min(slice, end - start);
      const a = partOf(columns, 0, 0, rows, terms);
      const isShared = isDiagonal && liesInColumns;
      const b = isShared ? turned(a) : partOf(plain, 0, 0, terms, cols);
      if (!isDiagonal || isShared) readColumns(top, start, a);
      // A few rows at a time are still in the cache when they are transposed.
      for (let i = 0, few = Math.ceil(CHUNK_VALUES / cols / BAND) * BAND; !isShared && i < terms; i += few) {
        const some = partOf(b, i, 0, few, cols);
        readRows(start + i, left, some);
        if (isDiagonal) copyInto(partOf(a, 0, i, rows, few), turned(some));
      }
      multiplyPanels(
        sums,
        partOf(columns, 0, 0, height, terms),
        b,
        held > 0,
        isDiagonal ? panel : PRODUCT_BLOCK,
        isDiagonal,
      );
      held += terms;
      if (sums === total || (held + slice <= FLOAT32_TERMS && start + terms < end)) continue;
      addWidened(total, sums, band, isDiagonal);
      held = 0;
    }
  },
);

const mergeTask = defineTask('pca.merge', (partials: NDArray<'float64'>, chunk): void => {
  const total = partOf(slabOf(partials.slice(0)), chunk * BAND, 0, BAND, (chunk + 1) * BAND);
  for (let part = 1; part < partials.shape[0]; part++)
    combine('add', total, total, { ...total, offset: total.offset + part * partials.strides[0] });
});

export interface Gram {
  /** Of shape [columns, columns]. What lies above the diagonal means nothing. */
  readonly products: NDArray<'float64'>;
  readonly sums: Float64Array;
}

/** Multiplies in `dtype`, and adds up in float64. */
export function* gramOf(source: Centred, dtype: Float): Plan<Gram> {
  const { rows: depth, cols: side } = source.values;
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
  if (parts > 1)
    yield* step(mergeTask, partials, { chunks: Math.ceil((side + 1) / BAND), cost: partials.size / 2 });
  const merged = partials.slice(0);
  return { products: merged.slice(`:${side}`), sums: merged.data.subarray(side * side, side * (side + 1)) };
}

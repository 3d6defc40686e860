// The products of a centred matrix's columns with each other. Only the lower triangle is computed.
import { createArray, NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import { backend } from '../kernels/backend.js';
import { matmulKernels } from '../kernels/matmul.js';
import { chunkScratch } from '../rows/scratch.js';
import { Temporaries } from '../rows/temporaries.js';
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
  GRAM_BLOCK,
  GRAM_PANEL,
  LEAST_JOB_NS,
  PARTIAL_BYTES,
  PRODUCT_BLOCK,
  SLICE_TERMS,
  WANTED_JOBS,
} from './tuning.js';

/** Float32 sums join the float64 ones after so many terms. For bytes less 128, that many products add up exactly. */
const FLOAT32_TERMS = { bytes: 1024, floats: 16 * SLICE_TERMS };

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

/** Sets or increases `total` by float32 `sums`, by way of a `band` of float64 rows. */
function widen(total: Slab<Float>, sums: Slab, add: boolean, band: Slab<Float>, isLower: boolean): void {
  for (let i = 0; i < total.rows; i += band.rows) {
    const to = partOf(total, i, 0, band.rows, isLower ? i + band.rows : total.cols);
    const widened = copyInto(
      add ? partOf(band, 0, 0, to.rows, to.cols) : to,
      partOf(sums, i, 0, to.rows, to.cols),
    );
    if (add) combine('add', to, to, widened);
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
    const most = source.values.dtype === 'float32' ? FLOAT32_TERMS.floats : FLOAT32_TERMS.bytes;
    // Each factor is stored as the source lies, which spares transposing it.
    const liesInColumns = Math.abs(rowStride) < Math.abs(colStride);
    const factor = (
      column: number,
      count: number,
      spare: number,
    ): ((start: number, terms: number) => Slab<Float>) => {
      const [down, across] = liesInColumns ? [count + spare, slice] : [slice, count + spare];
      const stored = takeSlab(scratch, dtype, down, across);
      if (spare) (stored.data as Float64Array).fill(1);
      const read = blockReader(liesInColumns ? transposed(source) : source, dtype, down, across, scratch);
      return (start, terms) => {
        if (liesInColumns) read(column, start, partOf(stored, 0, 0, count, terms));
        else read(start, column, partOf(stored, 0, 0, terms, count));
        return partOf(liesInColumns ? turned(stored) : stored, 0, 0, terms, count + spare);
      };
    };
    const readLeft = factor(top, rows, height - rows);
    const readRight = isDiagonal ? undefined : factor(left, cols, 0);

    for (let start = first, held = 0; start < end; start += slice) {
      const terms = Math.min(slice, end - start);
      const a = readLeft(start, terms);
      const b = readRight?.(start, terms) ?? partOf(a, 0, 0, terms, cols);
      multiplyPanels(sums, turned(a), b, held > 0, isDiagonal ? panel : PRODUCT_BLOCK, isDiagonal);
      held += terms;
      if (sums === total || (held + slice <= most && start + terms < end)) continue;
      widen(total, sums, start + terms - held > first, band, isDiagonal);
      held = 0;
    }
  },
);

const mergeTask = defineTask(
  'pca.merge',
  ({ partials, merged }: Record<string, NDArray<'float64'>>, chunk): void => {
    const bandOf = (matrix: NDArray<'float64'>): Slab<Float> =>
      partOf(slabOf(matrix), chunk * BAND, 0, BAND, (chunk + 1) * BAND);
    const total = copyInto(bandOf(merged), bandOf(partials.slice(0)));
    for (let part = 1; part < partials.shape[0]; part++)
      combine('add', total, total, bandOf(partials.slice(part)));
  },
);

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
  const merged = createArray('float64', [side + 1, side], 'pca');
  const temporaries = new Temporaries();
  const data = parts > 1 ? temporaries.allocate('float64', parts * merged.size, 'pca') : merged.data;
  const partials = new NDArray('float64', data, [parts, side + 1, side], [merged.size, side, 1], 0);
  const progress = { stage: 'products', from: 0, to: 1 };
  yield* step(
    gramTask,
    { source, dtype, partials, width, panel },
    { chunks: parts * squares, cost, progress },
  );
  if (parts > 1)
    yield* step(
      mergeTask,
      { partials, merged },
      { chunks: Math.ceil((side + 1) / BAND), cost: partials.size / 2 },
    );
  temporaries.release();
  return { products: merged.slice(`:${side}`), sums: merged.data.subarray(side * side, side * (side + 1)) };
}

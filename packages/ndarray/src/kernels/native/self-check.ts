// Small problems with known answers, for the main kernels of each family. An addon may have been built for a
// platform where it was never run, or by any compiler, so it solves these before it serves.
import type { TypedArray } from '../../core/dtype.js';
import type { Block } from '../../core/loop.js';
import { RandomBits } from '../../core/random.js';
import type { AssignKernels, Assignment } from '../assign-contract.js';
import { PANEL } from '../constants/distance.js';
import { TERM_COUNT, TERM_START, TERM_WEIGHT } from '../constants/postings.js';
import {
  type Bits,
  type FilterKernels,
  firstIndices,
  LIST_SPARE,
  type RowView,
  recordWords,
} from '../distance-contract.js';
import { exp } from '../js/scalar-math.js';
import type { Mat } from '../linalg-contract.js';
import type { Matrix } from '../matmul-contract.js';
import { METRICS } from '../metrics.js';
import type { Slab } from '../slab.js';
import type { Addon } from './addon.js';
import { nativeDistance } from './distance.js';
import { nativeDots } from './dots.js';
import { nativeElementwise } from './elementwise.js';
import { nativeFold } from './fold.js';
import { nativeIndexed } from './indexed.js';
import { nativeInterp } from './interp.js';
import { nativeLinalg } from './linalg.js';
import { nativeMatmul } from './matmul.js';
import { nativePostings } from './postings.js';
import { nativeSequences } from './sequences.js';
import { nativeSort } from './sort.js';

/** Throws unless `got[i]` is `known(i)` throughout. */
function verify(kernel: string, got: ArrayLike<number>, known: (i: number) => number): void {
  for (let i = 0; i < got.length; i++) {
    if (got[i] !== known(i))
      throw new Error(`its ${kernel} kernel gave ${got[i]} for a known answer of ${known(i)}`);
  }
}

/** These pass the widest tiles, and end in part of a vector. The columns are an odd number of words. */
const [QUERIES, TARGETS, COLUMNS] = [7, 69, 75];
/** A prime, above the size from which the addon serves. */
const LENGTH = 257;
const FEW = 19;

/** Rows are −1 in so many columns, and 1 in the rest. So every code is as large as it may be. */
const negatives = (row: number): number => 30 + (row % QUERIES);

function signRows(rows: number): RowView {
  const data = new Float32Array(rows * COLUMNS).fill(1);
  for (let i = 0; i < rows; i++) data.fill(-1, i * COLUMNS, i * COLUMNS + negatives(i));
  return { data, offset: 0, stride: COLUMNS, rows, cols: COLUMNS };
}

/** The columns in which a pair of a query and a target differ. Each adds 4 to their squared distance. */
const differing = (pair: number): number =>
  Math.abs(negatives(Math.floor(pair / TARGETS)) - negatives(pair % TARGETS));
/** Only an equal row lies within this, whatever its codes lose. */
const NEAR = 0.25;
/** The bit of the query that a target equals. */
const near = (target: number): number => 1 << (target % QUERIES);

/** Has `assign` label the targets, with the queries as centroids. */
function checkLabels(
  kernel: string,
  kernels: AssignKernels,
  queries: RowView,
  assign: (run: Assignment, points: Int32Array) => void,
): void {
  const room = TARGETS + 2 * PANEL;
  const [labels, upper, lower] = [
    new Int32Array(TARGETS).fill(-1),
    new Float32Array(room),
    new Float32Array(room),
  ];
  const run = kernels.assignment(
    {
      labels,
      upper,
      lower,
      before: new Int32Array(TARGETS),
      list: new Int32Array(room),
      met: new Float64Array(1),
    },
    {
      centroids: new Float64Array(queries.data),
      order: firstIndices(QUERIES),
      groupOf: new Int32Array(QUERIES),
      groupSize: PANEL,
      drift: new Float32Array(QUERIES + 1),
      unit: 1,
    },
  );
  assign(run, run.doubtful);
  verify(kernel, labels, (target) => target % QUERIES);
}

function checkCodes(
  kernels: AssignKernels,
  filter: FilterKernels,
  bits: Bits,
  queries: RowView,
  targets: RowView,
): void {
  const words = recordWords(COLUMNS, bits);
  const frame = { centre: new Float64Array(COLUMNS), unit: 1, normalise: false };
  const coded = (rows: RowView, asPanels: boolean): Int32Array => {
    const out = new Int32Array((rows.rows + PANEL) * words);
    filter.quantise(rows, frame, bits, asPanels, out);
    return out;
  };

  const room = LIST_SPARE + 2 * PANEL;
  const lists = { room, counts: new Int32Array(2 * QUERIES), words: new Int32Array(3 * room * QUERIES) };
  const opened = filter.open(coded(queries, false), COLUMNS, bits, lists);
  const [slots, limits] = [firstIndices(QUERIES), new Float64Array(QUERIES).fill(NEAR)];
  const hits = { slots: new Int32Array(room * QUERIES), targets: new Int32Array(room * QUERIES) };
  const found = new Uint16Array(TARGETS);
  opened.scan(coded(targets, true), TARGETS, { slots, limits, firstTarget: 0 }, 0);
  for (let i = opened.take(slots, limits, 0, hits) - 1; i >= 0; i--)
    found[hits.targets[i]] |= 1 << hits.slots[i];
  verify(`${bits}-bit search`, found, near);

  const [records, panel] = [coded(targets, false), coded(queries, true)];
  const [closest, sums] = [new Float64Array(TARGETS).fill(NEAR ** 2), new Float64Array(2 * QUERIES)];
  filter.gains({ bits, records, words, panel, unit: 1, closest, closer: found.fill(0), sums });
  verify(`${bits}-bit seeding`, found, near);
  const codes = { bits, words, records, list: firstIndices(TARGETS), panels: panel };
  checkLabels(`${bits}-bit k-means`, kernels, queries, (run, points) => run.byCodes?.(points, codes, false));
}

function checkProducts(addon: Addon): void {
  const [queries, targets] = [signRows(QUERIES), signRows(TARGETS)];
  const kernels = nativeDistance(addon);
  const listed = { from: queries, list: firstIndices(QUERIES) };
  const distances = new Float64Array(QUERIES * TARGETS);
  kernels.open(METRICS.sqeuclidean, listed).distances(targets, distances, TARGETS);
  verify('distance', distances, (pair) => 4 * differing(pair));
  kernels.pairs(METRICS.cosine, listed, { from: targets, list: new Int32Array(QUERIES) }, distances);
  const lengths = Math.sqrt(COLUMNS) * Math.sqrt(COLUMNS);
  verify('pair', distances.subarray(1, QUERIES), (i) => 1 - (COLUMNS - 2 * (i + 1)) / lengths);
  const list = firstIndices(TARGETS);
  checkLabels('exact k-means', kernels, queries, (run, points) =>
    run.exactly(points, { from: targets, list }),
  );
  // The targets that equal the first query tie, and the earliest win.
  const heap = { k: 3, distances: new Float64Array(3).fill(Infinity), indices: new Int32Array(3).fill(-3) };
  const pairs = { slots: new Int32Array(TARGETS), targets: list.slice() };
  kernels.offerAll(heap, 0, pairs, Float64Array.from(list, differing), 0);
  kernels.sortAll(heap, 0, firstIndices(1));
  verify('heap', heap.indices, (rank) => rank * QUERIES);
  const { filter } = kernels;
  if (filter) for (const bits of filter.widths) checkCodes(kernels, filter, bits, queries, targets);

  const matrix = (data: TypedArray, rowStride: number, colStride: number): Matrix => ({
    ...{ data, offset: 0, rowStride, colStride },
  });
  const dots = new Float32Array(QUERIES * TARGETS);
  const [c, a, b] = [
    matrix(dots, TARGETS, 1),
    matrix(queries.data, COLUMNS, 1),
    matrix(targets.data, 1, COLUMNS),
  ];
  nativeMatmul(addon).tiled({ dtype: 'float32', m: QUERIES, n: TARGETS, k: COLUMNS, add: false, c, a, b });
  verify('matmul', dots, (pair) => COLUMNS - 2 * differing(pair));
}

function checkLoops(addon: Addon): void {
  const block = (...data: TypedArray[]): Block => ({
    ...{ rows: 1, cols: LENGTH, data, offset: [0, 0, 0], rowStride: [0, 0, 0], colStride: [1, 1, 1] },
  });
  const lane = (data: Float64Array): Slab => ({
    ...{ dtype: 'float64', data, offset: 0, lanes: 1, laneStride: 0, length: LENGTH, stride: 1 },
  });
  const shuffled = firstIndices(LENGTH).map((i) => (100 * i) % LENGTH);
  const [x, y] = [new Float64Array(LENGTH), new Float64Array(LENGTH)];
  const { loop, cast } = nativeElementwise(addon);
  cast('float64', 'int32')?.(block(x, shuffled));
  loop('multiply', 'float64')?.(block(y, x, x));
  verify('elementwise', y, (i) => shuffled[i] ** 2);
  loop('exp', 'float64')?.({ ...block(y, x), cols: FEW });
  verify('exp', y.subarray(0, FEW), (i) => exp(x[i]));

  const folding = nativeFold(addon);
  folding.fold({ term: 'value', combine: 'add', total: 'float64' }, lane(x), false);
  verify('sum', [folding.state.float64[0]], () => (LENGTH * (LENGTH - 1)) / 2);

  nativeSort(addon).sort(lane(x), lane(y), 0, LENGTH);
  verify('sort', y, (i) => i);

  const rows = (data: Float64Array, rowStride: number): Matrix => ({
    data,
    offset: 0,
    rowStride,
    colStride: 1,
  });
  const sums = rows(x, 1);
  nativeDots(addon)({ dtype: 'float64', n: TARGETS, k: FEW, add: false, sums, a: rows(y, 1), b: rows(y, 0) });
  verify('dot', x.subarray(0, TARGETS), (i) => (FEW * (FEW - 1) * (3 * i + 2 * FEW - 1)) / 6);

  nativeInterp(addon)(Float64Array.of(-1, 2, LENGTH), Float64Array.of(-2, 4, 2 * LENGTH), y, x, 0, 0);
  verify('interp', x, (i) => 2 * i);

  nativeIndexed(addon)('gather', 'float64', { ...block(x.fill(0), y, shuffled), colStride: [1, 0, 1] }, 1);
  verify('gather', x, (i) => shuffled[i]);

  const bits = new RandomBits(1);
  nativeSequences(addon).uniform53(new RandomBits(1), y.subarray(0, FEW), 0.1, 0.7);
  verify('random', y.subarray(0, FEW), () => 0.1 + 0.7 * bits.float64());
}

function checkPostings(addon: Addon): void {
  const height = 64;
  // Starting scores, and one full run, which count up together.
  const values = Float32Array.from(firstIndices(2 * height));
  const block = nativePostings(addon).open(new Int32Array(values.buffer), height);
  block.terms[TERM_START] = height;
  block.terms[TERM_COUNT] = height;
  block.weights[TERM_WEIGHT] = 2;
  block.add(1, false, true);
  verify('sparse', block.scores.subarray(0, height), (row) => row + 2 * (height + row));
}

function checkLinalg(addon: Addon): void {
  const kernels = nativeLinalg(addon);
  const ones = (rows: number, cols: number, rowStride: number, colStride: number): Mat => ({
    ...{ data: new Float64Array(rows * cols).fill(1), offset: 0, rows, cols, rowStride, colStride },
  });
  const [y, x, square] = [ones(FEW, 1, 1, 1), ones(FEW, 1, 1, 1), ones(FEW, FEW, 1, FEW)];
  kernels.addSymmetric(y, square, x);
  kernels.addColumns(y, square, x, 2);
  kernels.dotRows(y, ones(FEW, FEW, FEW, 1), x, 4);
  verify('matrix-vector', y.data, () => 1 + 7 * FEW);
  const sides = ones(FEW, FEW, FEW, 1);
  kernels.substitute(square, sides, false);
  verify('substitution', sides.data, (i) => Number(i < FEW));
}

/** Throws for the first kernel that gives a wrong answer. */
export function checkAddon(addon: Addon): void {
  checkProducts(addon);
  checkLoops(addon);
  checkPostings(addon);
  checkLinalg(addon);
}

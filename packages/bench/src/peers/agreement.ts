// Checks of answers, written without the library's kernels. Each throws on a wrong one.
import type * as nd from 'ndshare';
import type { Answer, Clustering, Clusters, Matrix, Neighbours, Problem, Search } from './problem.js';

export interface PeerAnswer {
  readonly indices: nd.NDArray<'int32'>;
  readonly labels: nd.NDArray<'int32'>;
  readonly inertia: number;
  readonly iterations: number;
}

/** Float64 sums in another order differ by far less. */
const ROUNDING = 1e-11;
/** Multiply-adds that the plain loop may spend on a case. */
const PLAIN_BUDGET = 3e7;

type Rows = Pick<Matrix, 'data' | 'offset'>;

function squaredDistance(a: Rows, i: number, b: Rows, j: number, columns: number): number {
  const [x, y] = [a.data, b.data];
  let sum = 0;
  for (let p = a.offset + i * columns, q = b.offset + j * columns, end = p + columns; p < end; p++, q++) {
    sum += (x[p] - y[q]) * (x[p] - y[q]);
  }
  return sum;
}

function distance({ data, queries, metric }: Search, query: number, row: number): number {
  const columns = data.shape[1];
  if (metric === 'euclidean') return Math.sqrt(squaredDistance(queries, query, data, row, columns));
  let [xy, xx, yy] = [0, 0, 0];
  for (let column = 0; column < columns; column++) {
    const x = queries.data[queries.offset + query * columns + column];
    const y = data.data[data.offset + row * columns + column];
    xy += x * y;
    xx += x * x;
    yy += y * y;
  }
  return xx && yy ? Math.min(2, Math.max(0, 1 - xy / (Math.sqrt(xx) * Math.sqrt(yy)))) : 1;
}

/** Evenly spread items of `count`, as many as the budget allows at `cost` each. */
function sample(count: number, cost: number): number[] {
  const length = Math.min(count, Math.max(2, Math.floor(PLAIN_BUDGET / cost)));
  return Array.from({ length }, (_, index) => Math.floor((index * count) / length));
}

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING * Math.abs(b);

/** The `k` nearest rows, of which the lowest come first in a tie. */
function plainNearest(problem: Search, query: number): { row: number; value: number }[] {
  const { data, k } = problem;
  const nearest: { row: number; value: number }[] = [];
  const trim = (): number => {
    nearest.sort((a, b) => a.value - b.value).splice(k);
    return nearest[k - 1].value;
  };
  for (let row = 0, bound = Infinity; row < data.shape[0]; row++) {
    const value = distance(problem, query, row);
    if (value < bound && nearest.push({ row, value }) === 2 * k) bound = trim();
  }
  trim();
  return nearest;
}

function checkNeighbours(problem: Search, { indices, distances }: Neighbours): void {
  const { data, queries, k } = problem;
  for (const query of sample(queries.shape[0], data.size + 8 * data.shape[0])) {
    plainNearest(problem, query).forEach(({ row, value }, rank) => {
      const at = query * k + rank;
      if (indices[at] === row && isClose(distances[at], value)) return;
      throw new Error(
        `neighbour ${rank} of query ${query} is row ${indices[at]} at ${distances[at]}, but a plain loop finds row ${row} at ${value}`,
      );
    });
  }
}

function checkClusters({ data, k }: Clustering, { labels, centroids, inertia }: Clusters): void {
  const [rows, columns] = data.shape;
  const centres = { data: centroids, offset: 0 };
  const square = (row: number, centre: number): number =>
    squaredDistance(data, row, centres, centre, columns);
  for (const row of sample(rows, k * (columns + 8))) {
    const own = square(row, labels[row]);
    for (let centre = 0; centre < k; centre++) {
      if (square(row, centre) >= own * (1 - ROUNDING)) continue;
      throw new Error(`point ${row} has label ${labels[row]}, but centre ${centre} is nearer`);
    }
  }
  const total = labels.reduce((sum, label, row) => sum + square(row, label), 0);
  if (!isClose(inertia, total)) throw new Error(`the inertia is ${inertia}, but a plain loop finds ${total}`);
}

/** Compares a sample of our answer with a plain float64 loop. */
export function checkExact(problem: Problem, answer: Answer): void {
  if (problem.task === 'kmeans') checkClusters(problem, answer as Clusters);
  else checkNeighbours(problem, answer as Neighbours);
}

/** The share of queries for which the peer's neighbours are as near as ours. They may never be nearer. */
function compareNeighbours(problem: Search, { distances }: Neighbours, { indices }: PeerAnswer): number {
  const [count, k] = indices.shape;
  let equal = 0;
  for (let query = 0; query < count; query++) {
    const rows = Array.from({ length: k }, (_, rank) => indices.get(query, rank));
    const theirs = rows
      .map((row) => (row < 0 || row >= problem.data.shape[0] ? Infinity : distance(problem, query, row)))
      .sort((a, b) => a - b);
    const ours = distances.subarray(query * k, (query + 1) * k);
    if (theirs.every((value, rank) => isClose(value, ours[rank]))) equal++;
    else if (theirs.some((value, rank) => value < ours[rank] * (1 - ROUNDING))) {
      throw new Error(`it finds nearer neighbours for query ${query}: rows ${rows.join(', ')}`);
    }
  }
  return equal / count;
}

/**
 * How a peer's answer compares with ours, in words. Peers round to float32 or expand the square, so
 * only on ordinary data (`isStrict`) must nearly all of it be the same.
 */
export function compareWithPeer(
  problem: Problem,
  ours: Answer,
  theirs: PeerAnswer,
  isStrict: boolean,
): string {
  const agreed = (words: string, isGood: boolean): string => {
    if (isStrict && !isGood) throw new Error(`the answers differ: ${words}`);
    return words;
  };
  const percent = (share: number): string => `${Math.floor(share * 1e4) / 100}%`;
  if (problem.task !== 'kmeans') {
    const share = compareNeighbours(problem, ours as Neighbours, theirs);
    return agreed(`${percent(share)} of queries`, share >= 0.99);
  }
  const { labels, inertia, iterations } = ours as Clusters;
  const ratio = theirs.inertia / inertia;
  if (!problem.init) {
    // The sides draw different seeds, and each blob that seeding misses adds about a tenth.
    const words = `inertia ${ratio.toFixed(3)} of ours; ${theirs.iterations} iterations to our ${iterations}`;
    return agreed(words, ratio > 2 / 3);
  }
  const { data, offset } = theirs.labels;
  const share = labels.filter((label, row) => label === data[offset + row]).length / labels.length;
  return agreed(`${percent(share)} of labels`, share >= 0.97 && Math.abs(ratio - 1) < 1e-3);
}

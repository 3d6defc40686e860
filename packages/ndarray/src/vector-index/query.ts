// A call of `search`, checked, with the moment at which it was made.

import { checkInteger, checkNumber, checkOptions } from '../core/checks.js';
import type { NDArray } from '../core/ndarray.js';
import { toWithin } from '../neighbors/pair-lists.js';
import type { Within } from '../neighbors/request.js';
import { checkSameColumns } from '../rows/matrix.js';
import { type PointsInput, toLoadedPoints } from '../rows/points.js';
import type { Matrix } from '../rows/sparse-row.js';
import type { Contents } from './contents.js';
import { type Id, type Ids, toIds } from './ids.js';
import { type Subset, subsetRowsOf, viewOfIds } from './subset.js';
import type { View } from './view.js';

interface SearchOptions {
  /** Only these rows can be found: a result of `index.subset`, or ids. Ids that the index lacks are ignored. */
  among?: Subset | Ids;
  /** Searches only this many of each query's nearest partitions, which is approximate. Before `train` it is exact. */
  probes?: number;
}

/** Options of a search for the nearest rows. */
export interface NearestOptions extends SearchOptions {
  /** How many rows to find for each query. The default is 1. If there are fewer, all of them. */
  k?: number;
  /**
   * Makes the search approximate: it finds on average at least this share of the k nearest, above 0 and up to 1.
   * Before `train` it is exact.
   */
  recall?: number;
  radius?: undefined;
}

/** Options of a search for all rows within a distance. */
export interface WithinOptions extends SearchOptions {
  /** The greatest distance that counts. */
  radius: number;
  /** The search throws once it has found more pairs of a query and a row than this. The default is 50,000,000. */
  maxPairs?: number;
}

/** Each query's nearest rows, nearest first, with ties going to the earliest added. */
export interface NearestIds {
  /** A list for each query. */
  ids: Id[][];
  /** Their exact distances, of shape [queries, k]. */
  distances: NDArray<'float64'>;
}

/** Each query's rows within the radius, nearest first, with ties going to the earliest added. */
export interface WithinIds {
  /** A list for each query. */
  ids: Id[][];
  /** Their exact distances, likewise. */
  distances: number[][];
}

export interface Query {
  readonly contents: Contents;
  readonly view: View;
  /** Whether the view was made for this call alone, and so is not worth a layout. */
  readonly isPassing: boolean;
  /** A moment for all queries, or one for each. */
  readonly moments: Int32Array;
  readonly queries: Matrix;
  readonly k: number;
  readonly within: Within | undefined;
  readonly recall: number | undefined;
  readonly probes: number | undefined;
}

const FN = 'search';
const OPTIONS = ['k', 'radius', 'among', 'recall', 'probes', 'maxPairs'];
const RIVALS = [
  ['k', 'radius'],
  ['recall', 'probes'],
  ['recall', 'radius'],
] as const;

type Given = Omit<NearestOptions, 'radius'> & Partial<WithinOptions>;

/** A recall of 1 is an exact search. */
function checkRecall(value: unknown): number | undefined {
  const recall = checkNumber(FN, 'recall', value);
  if (recall > 0 && recall <= 1) return recall < 1 ? recall : undefined;
  throw new RangeError(`${FN}: recall is ${recall}; use a share above 0 and up to 1, such as 0.95`);
}

function viewFor(contents: Contents, among: Given['among']): Pick<Query, 'view' | 'isPassing'> {
  if (among === undefined) return { view: contents.view, isPassing: false };
  const subset = subsetRowsOf(among);
  if (!subset) return { view: viewOfIds(contents.view, toIds(FN, 'among', among)), isPassing: true };
  if (subset.contents !== contents)
    throw new TypeError(
      `${FN}: among is a subset of another index; make one with this index's subset method`,
    );
  return { view: subset.current(), isPassing: false };
}

export function toQuery(
  contents: Contents,
  input: PointsInput,
  options?: NearestOptions | WithinOptions,
): Query {
  checkOptions(FN, options, OPTIONS);
  const given: Given = options ?? {};
  for (const [one, other] of RIVALS) {
    if (given[one] !== undefined && given[other] !== undefined)
      throw new TypeError(`${FN}: ${one} and ${other} are both given; leave one out`);
  }
  if (given.maxPairs !== undefined && given.radius === undefined)
    throw new TypeError(`${FN}: maxPairs is given without radius; leave it out`);
  const queries = toLoadedPoints(FN, 'queries', input, true);
  checkSameColumns(FN, 'queries', queries.shape, 'the index', [0, contents.dimensions]);
  const { view, isPassing } = viewFor(contents, given.among);
  return {
    contents,
    queries,
    k: checkInteger(FN, 'k', given.k ?? 1, 1),
    within: given.radius === undefined ? undefined : toWithin(FN, given, contents.metric, queries.shape[0]),
    recall: given.recall === undefined ? undefined : checkRecall(given.recall),
    probes: given.probes === undefined ? undefined : checkInteger(FN, 'probes', given.probes, 1),
    view,
    isPassing,
    moments: contents.view.store.moment(),
  };
}

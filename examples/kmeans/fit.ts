// k-means for one k, or for each of a range, keeping the clustering with the highest silhouette.
import * as nd from 'ndshare';
import type { Pool, Progress } from 'ndshare/workers';
import type { Command } from './command.js';
import type { Input } from './input.js';
import { alignColumns, count, formatNumber } from './summary.js';

const DEFAULT_K = 8;
const BAR_LENGTH = 30;
/** By the usual rule of thumb, a silhouette below this shows no real clusters. */
const WEAK_SILHOUETTE = 0.25;

export interface Score {
  readonly k: number;
  readonly inertia: number;
  /** NaN if the rows that were scored all lie in one cluster. */
  readonly silhouette: number;
}

function rowsThatCount({ points, weights }: Input): number {
  return weights ? nd.countNonzero(weights) : points.shape[0];
}

/** Each k to try. A range ends where the silhouette does, at one cluster fewer than rows. */
export function candidatesFor({ k, sample }: Command, input: Input): number[] {
  const rows = rowsThatCount(input);
  const usable = `only ${count(rows, 'row')} can be used`;
  if (typeof k !== 'object') {
    if (k === undefined || k <= rows) return [k ?? Math.min(DEFAULT_K, rows)];
    throw new Error(`--k is ${k} but ${usable}; ask for fewer clusters`);
  }
  const most = Math.min(k.most, rows - 1);
  if (most < k.fewest)
    throw new Error(`--k starts at ${k.fewest} but ${usable}; a silhouette needs more rows than clusters`);
  if (most >= sample) throw new Error(`--k goes up to ${most} but --sample is ${sample}; raise --sample`);
  return Array.from({ length: most - k.fewest + 1 }, (_, i) => k.fewest + i);
}

/** The rows to score: the same for every k, and none of weight 0. */
function scoredRows({ points, weights }: Input, { sample, seed }: Command): nd.NDArray {
  const rows = weights ? nd.flatnonzero(weights) : nd.arange(points.shape[0]);
  return rows.size > sample ? nd.rng(seed).choice(rows, { size: sample, replace: false }) : rows;
}

export async function findClusters(
  pool: Pool,
  input: Input,
  candidates: readonly number[],
  command: Command,
  report: (progress: Progress) => void,
): Promise<{ result: nd.KmeansResult; scores: Score[] }> {
  const { scaled, weights, metric } = input;
  const options = { seed: command.seed, restarts: command.restarts, weights, metric };
  if (typeof command.k !== 'object')
    return {
      result: await pool.kmeans(scaled, { ...options, k: candidates[0], onProgress: report }),
      scores: [],
    };

  const rows = scoredRows(input, command);
  const points = nd.take(scaled, rows, { axis: 0 });
  const scores: Score[] = [];
  let best: { result: nd.KmeansResult; silhouette: number } | undefined;
  for (const [i, k] of candidates.entries()) {
    report({ stage: `trying k = ${k}`, fraction: i / candidates.length });
    const result = await pool.kmeans(scaled, { ...options, k });
    const labels = nd.take(result.labels, rows);
    const isParted = nd.min(labels) < nd.max(labels);
    const silhouette = isParted ? await pool.silhouette(points, labels, { metric }) : Number.NaN;
    scores.push({ k, inertia: result.inertia, silhouette });
    if (silhouette > (best?.silhouette ?? -Infinity)) best = { result, silhouette };
  }
  report({ stage: 'done', fraction: 1 });
  if (best) return { result: best.result, scores };
  throw new Error('no k has a silhouette, as the rows that were scored all lie in one cluster; give one --k');
}

/** The scores, with what a reader should know before trusting the choice. */
export function scoreTable(
  scores: readonly Score[],
  chosen: number,
  input: Input,
  { sample }: Command,
): string[] {
  const [heading, ...lines] = alignColumns([
    ['k', 'inertia', 'silhouette'],
    ...scores.map(({ k, inertia, silhouette }) => [`${k}`, formatNumber(inertia), silhouette.toFixed(3)]),
  ]);
  const bars = scores.map(({ k, silhouette }, i) => {
    const bar = '█'.repeat(Math.round(BAR_LENGTH * Math.max(0, silhouette || 0)));
    return `${lines[i]}  ${bar}${k === chosen ? ' best' : ''}`.trimEnd();
  });
  const at = scores.findIndex(({ k }) => k === chosen);
  const rows = rowsThatCount(input);
  const scored = rows > sample ? ` on a sample of ${count(sample, 'row')}` : '';
  const remarks = [
    `Chose k = ${chosen}, which has the highest silhouette${scored}.`,
    input.weights && 'The silhouette counts each row once, whatever its weight.',
    at > 0 &&
      at === scores.length - 1 &&
      chosen < rows - 1 &&
      'It is the largest k tried, so a larger one may be better.',
    scores[at].silhouette < WEAK_SILHOUETTE && `Below ${WEAK_SILHOUETTE}, the clusters overlap a great deal.`,
  ];
  return [heading, ...bars, ...remarks.filter((remark) => typeof remark === 'string')];
}

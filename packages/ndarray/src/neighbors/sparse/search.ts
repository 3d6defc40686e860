// Search of sparse data, through an inverted index.

import { defineTask, type Plan, step } from '../../core/plan.js';
import { buildInvertedIndex, type InvertedIndex } from '../../inverted/build.js';
import type { Metric } from '../../kernels/metrics.js';
import { checkEntries } from '../../rows/check-entries.js';
import { chunkScratch } from '../../rows/scratch.js';
import { entriesOf, type Matrix } from '../../rows/sparse-row.js';
import type { CsrParts } from '../../sparse/parts.js';
import { allOf, type Found, type Request } from '../request.js';
import { SPARSE_BATCH_CANDIDATES, SPARSE_BATCH_QUERIES } from '../tuning.js';
import { Batch, shortlistLength } from './batch.js';

export interface SparseSearcher extends InvertedIndex {
  readonly kind: 'sparse';
}

export function* prepareSparse(fn: string, data: CsrParts, metric: Metric): Plan<SparseSearcher> {
  yield* checkEntries(data, { fn, name: 'data', metric, firstRow: 0 });
  return { kind: 'sparse', ...(yield* buildInvertedIndex(data, metric)) };
}

interface SearchArgs {
  readonly index: InvertedIndex;
  readonly queries: Matrix;
  readonly request: Request;
  readonly batch: number;
}

const searchTask = defineTask(
  'sparse.search',
  ({ index, queries, request, batch }: SearchArgs, chunk): Found[] => {
    const first = chunk * batch;
    return new Batch(
      index,
      queries,
      request,
      first,
      Math.min(batch, queries.shape[0] - first),
      chunkScratch(),
    ).search();
  },
);

export function* sparseSearch(index: SparseSearcher, queries: Matrix, request: Request): Plan<Found[]> {
  const { fn, metric, self, firstQuery, out, from, to } = request;
  if (!self) yield* checkEntries(queries, { fn, name: 'queries', metric, firstRow: firstQuery });
  const [count] = queries.shape;
  const listed = shortlistLength(out.k);
  const batch = Math.ceil(Math.min(SPARSE_BATCH_QUERIES, count / 16, SPARSE_BATCH_CANDIDATES / listed));
  const entryCost = index.blocks.reduce((sum, { meanRun }) => sum + 10 + meanRun / 2, 4 * listed);
  const found = yield* step(
    searchTask,
    { index, queries, request, batch },
    {
      chunks: Math.ceil(count / batch),
      cost: count * (index.sizes.length + 200 * listed) + entriesOf(queries) * entryCost,
      progress: { stage: 'search', from, to },
    },
  );
  return allOf(found);
}

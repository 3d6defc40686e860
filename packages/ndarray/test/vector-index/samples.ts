import * as nd from 'ndshare';

/** Rows around 30 centres that overlap, so that a query's neighbours lie in several partitions. */
export function blobs(rows, cols, seed) {
  const random = nd.rng(seed);
  const centres = nd.take(nd.rng(0).normal([30, cols]), random.integers(0, 30, [rows]), { axis: 0 });
  return centres.add(random.normal([rows, cols])).astype('float32');
}

export function indexOf(rows, options = {}) {
  const index = new nd.VectorIndex({ dimensions: rows.shape[1], ...options });
  index.add(rows);
  return index;
}

export const plain = ({ ids, distances }) => ({ ids, distances: distances.toArray?.() ?? distances });

/** The share of the true neighbours that a search finds. */
export function recallOf(index, queries, { recall, probes, ...options }) {
  const truth = index.search(queries, options).ids;
  const found = index.search(queries, { ...options, recall, probes }).ids;
  return found.flatMap((ids, q) => ids.filter((id) => truth[q].includes(id))).length / truth.flat().length;
}

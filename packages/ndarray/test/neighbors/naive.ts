// The definitions, as plain float64 loops over JS arrays.

export function distance(a, b, metric) {
  let [sum, aa, bb] = [0, 0, 0];
  for (let c = 0; c < a.length; c++) {
    if (metric === 'manhattan') sum += Math.abs(a[c] - b[c]);
    else if (metric === 'cosine' || metric === 'dot') sum += a[c] * b[c];
    else sum += (a[c] - b[c]) * (a[c] - b[c]);
    aa += a[c] * a[c];
    bb += b[c] * b[c];
  }
  if (metric === 'dot') return 0 - sum;
  if (metric !== 'cosine') return metric === 'euclidean' ? Math.sqrt(sum) : sum;
  const cosine = aa === 0 || bb === 0 ? 1 : Math.min(2, 1 - sum / (Math.sqrt(aa) * Math.sqrt(bb)));
  return cosine > 2 ** -51 ? cosine : 0;
}

/** For each query, every row that it may find, nearest first. */
function rank(data, queries, metric, where) {
  return (queries ?? data).map((query, q) =>
    data
      .map((row, i) => ({ i, d: distance(query, row, metric) }))
      .filter(({ i }) => (queries || i !== q) && (!where || where[i]))
      .sort((a, b) => a.d - b.d || a.i - b.i),
  );
}

export function naiveKnn(data, queries, k, metric = 'euclidean', where = undefined) {
  const all = rank(data, queries, metric, where);
  const columns = all.reduce((least, rows) => Math.min(least, rows.length), k);
  const ranked = all.map((rows) => rows.slice(0, columns));
  return {
    indices: ranked.map((row) => row.map(({ i }) => i)),
    distances: ranked.map((row) => row.map(({ d }) => d)),
  };
}

export function naiveRadius(data, queries, radius, metric = 'euclidean', where = undefined) {
  const within = rank(data, queries, metric, where).map((rows) => rows.filter(({ d }) => d <= radius));
  const indptr = [0];
  for (const rows of within) indptr.push(indptr.at(-1) + rows.length);
  return { indptr, indices: within.flat().map(({ i }) => i), distances: within.flat().map(({ d }) => d) };
}

export function nearest(points, centroids) {
  return points.map((point) => {
    const distances = centroids.map((centroid) => distance(point, centroid, 'sqeuclidean'));
    return distances.indexOf(Math.min(...distances));
  });
}

/** The sum without rounding error, as non-overlapping parts (Shewchuk), added up smallest first. */
function exactSum(values) {
  let parts = [];
  for (let x of values) {
    const kept = [];
    for (const y of parts) {
      const sum = x + y;
      const lost = Math.abs(x) < Math.abs(y) ? x - (sum - y) : y - (sum - x);
      if (lost !== 0) kept.push(lost);
      x = sum;
    }
    parts = [...kept, x];
  }
  return parts.reduce((sum, part) => sum + part, 0);
}

/** One step of Lloyd's algorithm. An empty cluster takes the farthest point that another can spare. */
export function lloydStep(points, centroids) {
  const labels = nearest(points, centroids);
  const members = (cluster) => points.filter((_, i) => labels[i] === cluster);
  const far = points
    .map((point, i) => ({ i, d: distance(point, centroids[labels[i]], 'sqeuclidean') }))
    .filter(({ d }) => d > 0)
    .sort((a, b) => b.d - a.d || a.i - b.i);
  for (const cluster of centroids.keys()) {
    while (members(cluster).length === 0 && far.length > 0) {
      const { i } = far.shift();
      if (members(labels[i]).length > 1) labels[i] = cluster;
    }
  }
  return centroids.map((centroid, cluster) => {
    const own = members(cluster);
    return own.length === 0
      ? centroid
      : centroid.map((_, c) => exactSum(own.map((point) => point[c])) / own.length);
  });
}

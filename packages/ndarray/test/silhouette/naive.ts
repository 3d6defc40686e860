// The definition, as a plain float64 loop.
import { distance } from '../neighbors/naive.js';

export function naiveSilhouette(points, labels, metric = 'euclidean') {
  const scores = points.map((point, i) => {
    const totals = new Map(labels.map((label) => [label, { sum: 0, count: 0 }]));
    points.forEach((other, j) => {
      if (j === i) return;
      totals.get(labels[j]).sum += distance(point, other, metric);
      totals.get(labels[j]).count++;
    });
    const own = totals.get(labels[i]);
    totals.delete(labels[i]);
    const a = own.sum / own.count;
    const b = Math.min(...[...totals.values()].map(({ sum, count }) => sum / count));
    return own.count === 0 || a === b ? 0 : (b - a) / Math.max(Math.abs(a), Math.abs(b));
  });
  return scores.reduce((sum, score) => sum + score, 0) / scores.length;
}

// The data of a cell.
import * as nd from 'ndshare';
import { drawRows } from '../data/real.js';
import { lloyd, type Matrix, type Problem } from '../peers/problem.js';
import { ITERATIONS, logUniform, REAL_TABLES, type Shape } from './shapes.js';

/** Unit Gaussians, whose centres spread less in more columns, so that they overlap at any width. */
function clusters(random: nd.Rng, rows: number, columns: number, dtype: 'float32' | 'float64'): Matrix {
  const count = logUniform(random, 4, 500);
  const centres = nd.multiply(random.normal([count, columns], { dtype }), 2 / columns ** 0.25);
  const points = random.normal([rows, columns], { dtype });
  return nd.add(points, nd.take(centres, random.integers(0, count, rows), { axis: 0 }), { out: points });
}

async function makeRows({ data, dtype, rows, queries, columns, dataSeed }: Shape): Promise<Matrix> {
  const random = nd.rng(dataSeed);
  const table = REAL_TABLES.find(({ name }) => name === data);
  if (table) return drawRows(await table.load(), rows + queries, random).astype(dtype);
  const float = dtype === 'float64' ? dtype : 'float32';
  if (data === 'clusters') return clusters(random, rows + queries, columns, float);
  return random.random([rows + queries, columns], { dtype: float });
}

/** Queries are more rows of the same kind. */
export async function makeProblem(shape: Shape): Promise<Problem> {
  const { task, rows, k, metric } = shape;
  const all = await makeRows(shape);
  if (task === 'kmeans') return lloyd(all, k, ITERATIONS);
  return { task, data: all.slice(`:${rows}`), queries: all.slice(`${rows}:`), k, metric };
}

// The tables that the `peers` cases run on, each made once and cached.
import { readFileSync } from 'node:fs';
import * as nd from 'ndshare';
import { FASHION } from '../data/real.js';
import { cached } from '../harness/index.js';
import type { Matrix } from './problem.js';

export type Source = () => Promise<Matrix>;

const source =
  (name: string, make: () => Matrix | Promise<Matrix>): Source =>
  () =>
    cached(name, readFileSync(new URL(import.meta.url), 'utf8'), make);

/** Replaces each element of a contiguous matrix. */
function rewrite(matrix: Matrix, value: (old: number, row: number, column: number) => number): Matrix {
  const { data, shape } = matrix;
  for (let row = 0, at = matrix.offset; row < shape[0]; row++) {
    for (let column = 0; column < shape[1]; column++, at++) data[at] = value(data[at], row, column);
  }
  return matrix;
}

const normal = (rows: number, columns: number): Matrix =>
  nd.rng(1).normal([rows, columns], { dtype: 'float32' });

export const gaussian = (rows: number, columns: number): Source =>
  source(`gaussian ${rows} ${columns}`, () => normal(rows, columns));

export const uniform = (rows: number, columns: number): Source =>
  source(`uniform ${rows} ${columns}`, () => nd.rng(2).random([rows, columns]));

export const unitVectors = (rows: number, columns: number): Source =>
  source(`unit ${rows} ${columns}`, () => {
    const matrix = normal(rows, columns);
    const squares = new Float64Array(rows);
    matrix.data.forEach((value, at) => {
      squares[Math.floor(at / columns)] += value * value;
    });
    return rewrite(matrix, (value, row) => value / Math.sqrt(squares[row]));
  });

/** Adds to each row one of `count` centres, which are uniform in ±`reach`. */
function scatter(noise: Matrix, count: number, reach: number): Matrix {
  const [rows, columns] = noise.shape;
  const random = nd.rng(3);
  const centres = random.uniform(-reach, reach, [count, columns]).data;
  const owners = random.integers(0, count, rows).data;
  return rewrite(noise, (value, row, column) => value + centres[owners[row] * columns + column]);
}

/** As scikit-learn's `make_blobs`. */
export const blobs = (rows: number, columns: number, count: number): Source =>
  source(`blobs ${rows} ${columns} ${count}`, () => scatter(nd.rng(4).normal([rows, columns]), count, 10));

export const FASHION_TRAIN_ROWS = 60_000;

export const fashion: Source = async () => (await FASHION.load()).astype('float32');

export const standardFashion: Source = source('standard fashion', async () => {
  const pixels = await fashion();
  const columns = pixels.shape[1];
  const [means, squares] = [new Float64Array(columns), new Float64Array(columns)];
  pixels.data.subarray(0, FASHION_TRAIN_ROWS * columns).forEach((value, at) => {
    means[at % columns] += value / FASHION_TRAIN_ROWS;
    squares[at % columns] += (value * value) / FASHION_TRAIN_ROWS;
  });
  const deviations = squares.map((square, column) => Math.sqrt(square - means[column] ** 2) || 1);
  return rewrite(pixels, (value, _, column) => (value - means[column]) / deviations[column]);
});

/** Ways to spoil Gaussian data so that a quantised distance says little. */
export const SPOILERS: Readonly<Record<string, (matrix: Matrix) => Matrix>> = {
  'one row × 1e9': (matrix) => rewrite(matrix, (value, row) => (row === 12_345 ? value * 1e9 : value)),
  'one column × 1e6': (matrix) => rewrite(matrix, (value, _, column) => (column === 7 ? value * 1e6 : value)),
  'tight clusters far apart': (matrix) => scatter(matrix, 20, 1e5),
  'all rows equal': (matrix) => rewrite(matrix, (_, __, column) => 1 + column / 7),
  // The ratio of two normals follows Cauchy's distribution.
  'heavy tails': (matrix) => {
    const divisors = nd.rng(5).normal(matrix.shape).data;
    const columns = matrix.shape[1];
    return rewrite(matrix, (value, row, column) => value / divisors[row * columns + column]);
  },
};

export const spoilt = (spoiler: string, rows: number, columns: number): Source =>
  source(`${spoiler} ${rows} ${columns}`, () => SPOILERS[spoiler](normal(rows, columns)));

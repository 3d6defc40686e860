// Light work on whole matrices, as steps so that a pool keeps it off the calling thread.
import { defineTask, type Plan } from '../../core/plan.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { at, column, type Mat } from './mat.js';
import { dot } from './products.js';
import { perChunk, run } from './steps.js';

/** A step that visits each column of `a`, with the element of `vector` that belongs to it. */
function forColumns(
  name: string,
  visit: (a: Mat, j: number, vector: Mat) => void,
): (a: Mat, vector?: Mat) => Plan<unknown> {
  const task = defineTask(
    name,
    ({ a, vector, cols }: { a: Mat; vector: Mat; cols: number }, chunk: number): void => {
      for (let j = chunk * cols; j < Math.min(a.cols, (chunk + 1) * cols); j++) visit(a, j, vector);
    },
  );
  return (a, vector = a) => {
    const cost = a.rows * a.cols * 0.5;
    const cols = perChunk(a.cols, cost);
    return run(task, { a, vector, cols }, Math.ceil(a.cols / cols), cost);
  };
}

/** Sets the diagonal to 1. In new memory that takes as long as clearing the whole matrix. */
export const setUnitDiagonal = forColumns('linalg.unitDiagonal', (a, j) => {
  if (j < a.rows) a.data[at(a, j, j)] = 1;
});

/** Divides each dense column by its element of the vector. */
export const divideColumns = forColumns('linalg.divideColumns', (a, j, divisors) =>
  linalgKernels().divide(column(a, j), divisors.data[at(divisors, j)]),
);

/** Writes the sum of squares of each dense column to the vector. */
export const sumSquares = forColumns('linalg.sumSquares', (a, j, sums) => {
  sums.data[at(sums, j)] = dot(column(a, j), column(a, j));
});

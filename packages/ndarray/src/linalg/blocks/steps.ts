// How the factorisations cut their work into steps.
import { inStage, type Plan, ready, step, type Task, turn } from '../../core/plan.js';
import { matmulKernels } from '../../kernels/matmul.js';
import { CHUNK_NS, STEP_NS } from '../tuning.js';

/** Nanoseconds for so many multiply-adds in matrix products. */
export const productCost = (count: number): number => count * matmulKernels().nanoseconds;

/** How many of `count` items make a chunk, if all together take `cost`. It is a multiple of `least`. */
export function perChunk(count: number, cost: number, least = 1): number {
  return Math.ceil(Math.max(1, cost > CHUNK_NS ? (count * CHUNK_NS) / cost : count) / least) * least;
}

/** Runs the chunks of a task: as a step, or at once if they are too little work for one. */
export function run<Args, Result>(
  task: Task<Args, Result>,
  args: Args,
  chunks: number,
  cost: number,
): Plan<Result[]> {
  if (cost >= STEP_NS && chunks > 0) return step(task, args, { chunks, cost });
  const results: Result[] = [];
  for (let chunk = 0; chunk < chunks; chunk++) results.push(task.run(args, chunk));
  return ready(results);
}

export const reached = (share: number): Plan<unknown> => turn({ stage: 'linalg', from: share, to: share });

/** Runs `plan` as the share of the work from `from` to `to`. */
export const phase = <Result>(plan: Plan<Result>, from: number, to: number): Plan<Result> =>
  inStage(plan, 'linalg', from, to);

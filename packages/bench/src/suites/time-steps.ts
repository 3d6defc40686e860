// Simulations whose every step is one `forRange`, against the same kernel called once a step on this thread.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';

interface Grids {
  readonly from: nd.NDArray<'float64'>;
  readonly to: nd.NDArray<'float64'>;
  readonly side: number;
}

function stencil(start: number, end: number, { from, to, side }: Grids): void {
  const a = from.data;
  const b = to.data;
  for (let i = Math.max(start, 1); i < Math.min(end, side - 1); i++)
    for (let j = 1, at = i * side + 1; j < side - 1; j++, at++)
      b[at] = 0.25 * (a[at - 1] + a[at + 1] + a[at - side] + a[at + side]);
}

/** Its range is the cells, and each chunk gives a value. */
function logistic(start: number, end: number, { from, to }: Grids): number {
  const a = from.data;
  const b = to.data;
  let sum = 0;
  for (let at = start; at < end; at++) {
    b[at] = 3.9 * a[at] * (1 - a[at]);
    sum += b[at];
  }
  return sum;
}

const KERNELS = { stencil: { kernel: stencil, rank: 1 }, logistic: { kernel: logistic, rank: 2 } };
const ROUNDS = 7;

export interface Simulation {
  readonly name: keyof typeof KERNELS;
  readonly side: number;
  readonly steps: number;
}

export interface Round {
  readonly poolMs: number;
  readonly plainMs: number;
  readonly same: boolean;
}

/** Times both by turns. In a fresh process, the first round starts the threads and compiles all the code. */
export async function timeSteps({ name, side, steps }: Simulation): Promise<Round[]> {
  const { kernel, rank } = KERNELS[name];
  const n = side ** rank;
  const simulate = async (step: (args: Grids) => unknown): Promise<[ms: number, last: nd.NDArray]> => {
    let from = nd.rng(1).random([side, side]);
    let to = from.copy();
    const started = performance.now();
    for (let i = 0; i < steps; i++, [from, to] = [to, from]) {
      const outcome = step({ from, to, side });
      if (outcome instanceof Promise) await outcome;
    }
    return [performance.now() - started, from];
  };
  await using pool = createPool();
  const rounds: Round[] = [];
  while (rounds.length < ROUNDS) {
    const [plainMs, expected] = await simulate((args) => kernel(0, n, args));
    const [poolMs, got] = await simulate((args) => pool.forRange<unknown, Grids>(n, kernel, { args }));
    rounds.push({ poolMs, plainMs, same: nd.arrayEqual(got, expected) });
  }
  return rounds;
}

// What every contender is asked to do, and how it is timed.
import * as nd from 'ndshare';
import { type Cell, type TimeOptions, type Timing, time } from '../../harness/index.js';

export const SIDE = 2000;

/** The cases of the geometric means. */
export const MAIN_CASES = [
  'add into out',
  'add transposed',
  'add broadcast row',
  'sum of all',
  'sum over axis 0',
  'argmin over axis 1',
  'norm over axis 1',
  'exp',
  'sort',
  'matmul',
] as const;

export const CASES = [...MAIN_CASES, 'fresh a + b'] as const;

export type CaseName = (typeof CASES)[number];

export interface Request<Name extends string = CaseName> {
  readonly names: readonly Name[];
  readonly timing: TimeOptions;
}

export interface Measurement extends Timing {
  /** Evenly spaced elements of the result, to check that contenders did the same work. */
  readonly sample: readonly number[];
}

export type Measurements<Name extends string = CaseName> = Partial<Record<Name, Measurement>>;

export const SAMPLES = 24;

export function inputs(): { a: nd.NDArray<'float64'>; b: nd.NDArray<'float64'> } {
  const rng = nd.rng(1);
  return { a: rng.random([SIDE, SIDE]), b: rng.random([SIDE, SIDE]) };
}

export function target(label: string, figure: Cell, goal: string, met: boolean): Cell[] {
  return [label, figure, met ? goal : `${goal}, missed`];
}

/** Times the cases that a contender has. `flatten` gives a result's elements in row-major order. */
export async function measure<Result, Name extends string = CaseName>(
  calls: Partial<Record<NoInfer<Name>, () => Result | Promise<Result>>>,
  { names, timing }: Request<Name>,
  flatten: (result: Result) => ArrayLike<number | bigint>,
): Promise<Measurements<Name>> {
  const measurements: Measurements<Name> = {};
  for (const name of names) {
    const call = calls[name];
    if (!call) continue;
    let last: Result | Promise<Result> | undefined;
    const timed = await time(() => {
      last = call();
      return last;
    }, timing);
    const flat = flatten((await last) as Result);
    const at = (i: number): number => Number(flat[Math.floor(((flat.length - 1) * i) / (SAMPLES - 1))]);
    measurements[name] = { ...timed, sample: Array.from({ length: SAMPLES }, (_, i) => at(i)) };
  }
  return measurements;
}

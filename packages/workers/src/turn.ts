// A worker's turn at a step.

import { matchKernels, setCancelCheck } from '../../ndarray/src/internal.js';
import { now } from './clock.js';
import { recordError } from './errors.js';
import { Cell, type Outcome, type Runner, Signal, type Turn } from './protocol.js';
import { CLAIM_GROWTH, CLAIM_MS, SLICE_MS } from './tuning.js';
import { pack } from './wire.js';

const CANCELLED = new Error('ndshare: the job was cancelled');

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

function keep(outcome: Outcome, chunk: number, value: unknown, name: string): void {
  const plain = typeof value !== 'object' && typeof value !== 'function' && typeof value !== 'symbol';
  outcome.values.push(plain ? value : pack(value, name));
  outcome.chunks.push(chunk);
}

export async function takeTurn(turn: Turn, open: () => Runner | Promise<Runner>): Promise<Outcome> {
  const { control, chunks, maxClaim, merged } = turn;
  const outcome: Outcome = { finished: 0, ms: 0, chunks: [], values: [] };
  // A worker that comes too late need not unpack anything.
  if (Atomics.load(control, Cell.claimed) >= chunks) return outcome;
  if (turn.sides && !matchKernels(turn.sides)) return { ...outcome, unfit: true };
  const resultName = `${turn.user?.fn ?? turn.name}: the kernel's result`;
  let first = -1;
  // A user kernel may call built-ins, and must not see them throw.
  if (!turn.user) {
    setCancelCheck(() => {
      if (Atomics.load(control, Cell.signal) === Signal.cancel) throw CANCELLED;
    });
  }
  try {
    const run = await open();
    const started = now();
    for (let claim = 1, before = started; Atomics.load(control, Cell.signal) === Signal.run; ) {
      const count = Math.min(claim, chunks - Atomics.add(control, Cell.claimed, claim));
      if (count <= 0) break;
      first = Atomics.add(control, Cell.bottom, count);
      const end = first + count;
      // A plain read, which costs less than a small chunk. One that is stale only delays the stop.
      for (
        const span = merged ? count : 1;
        first < end && control[Cell.signal] !== Signal.cancel;
        first += span
      ) {
        let value = run(first, first + span);
        if (isThenable(value)) value = await value;
        if (value !== undefined) keep(outcome, first, value, resultName);
      }
      if (first < end) break;
      Atomics.add(control, Cell.done, count);
      outcome.finished += count;
      const after = now();
      outcome.ms = after - started;
      if (outcome.ms > SLICE_MS && Atomics.load(control, Cell.crowded)) break;
      const growth = Math.min(CLAIM_GROWTH, CLAIM_MS / (after - before));
      claim = Math.min(maxClaim, Math.ceil(claim * growth));
      before = after;
    }
  } catch (error) {
    Atomics.compareExchange(control, Cell.signal, Signal.run, Signal.drain);
    if (error !== CANCELLED) outcome.failure = { chunk: first, error: recordError(error) };
  } finally {
    setCancelCheck(undefined);
  }
  return outcome;
}

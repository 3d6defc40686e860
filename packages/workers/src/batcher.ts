// Single queries to one index share a pass. Each is a job of its own, with its own signal and errors. One job
// leads: it runs the pass for all that are in line. Those that come meanwhile wait for it, and make the next pass.
import { type Heaps, type Plan, type Single, turn, wait } from '../../ndarray/src/internal.js';
import { MOST_BATCHED, QUIET_MICROTASKS } from './tuning.js';

interface Ticket {
  readonly call: unknown;
  /** Its list in a pass that is done; or 'alone', if a shared pass failed for a reason that may be another's. */
  outcome?: { readonly heaps: Heaps; readonly place: number } | 'alone';
  wake?: () => void;
}

class Line {
  /** In the order of their calls. A ticket stays until it has an outcome. */
  readonly tickets = new Set<Ticket>();
  leader: Ticket | undefined;

  /** Those that the next pass serves. */
  front(): Ticket[] {
    const front: Ticket[] = [];
    for (const ticket of this.tickets) if (front.push(ticket) === MOST_BATCHED) break;
    return front;
  }

  /** Calls that the running code is still making get into line too. That takes microtasks, and no turn of the event loop. */
  async gather(): Promise<void> {
    for (let quiet = 0, size = this.tickets.size; quiet < QUIET_MICROTASKS; quiet++) {
      await null;
      if (size < this.tickets.size && size < MOST_BATCHED) [quiet, size] = [0, this.tickets.size];
    }
  }

  settle(ticket: Ticket, outcome: Ticket['outcome']): void {
    ticket.outcome = outcome;
    this.tickets.delete(ticket);
    ticket.wake?.();
  }

  /** A cancelled leader's pass is lost, and the latest call is the least likely to time out. */
  leave(ticket: Ticket): void {
    this.tickets.delete(ticket);
    if (this.leader !== ticket) return;
    this.leader = this.front().at(-1);
    this.leader?.wake?.();
  }
}

function* lead<Call>(line: Line, single: Single<Call, unknown>): Plan<void> {
  yield* wait(line.gather());
  const batch = line.front();
  try {
    const heaps = yield* single.pass(batch.map(({ call }) => call as Call));
    for (const [place, ticket] of batch.entries()) line.settle(ticket, { heaps, place });
  } catch (error) {
    if (batch.length === 1) throw error;
    // This throws again if the leader was cancelled, and the others then stay in line.
    yield* turn();
    for (const ticket of batch) line.settle(ticket, 'alone');
  }
}

export class Batcher {
  private readonly lines = new WeakMap<object, Map<string, Line>>();

  *share<Call, Result>(single: Single<Call, Result>): Plan<Result> {
    const { target, kind, call } = single;
    const kinds = this.lines.get(target) ?? new Map<string, Line>();
    const line = kinds.get(kind) ?? new Line();
    const ticket: Ticket = { call };
    this.lines.set(target, kinds.set(kind, line));
    line.tickets.add(ticket);
    line.leader ??= ticket;
    try {
      if (line.leader !== ticket)
        yield* wait(new Promise<void>((resolve) => Object.assign(ticket, { wake: resolve })));
      if (!ticket.outcome) yield* lead(line, single);
    } finally {
      line.leave(ticket);
      if (!line.leader && kinds.get(kind) === line) kinds.delete(kind);
    }
    const { heaps, place } =
      typeof ticket.outcome === 'object' ? ticket.outcome : { heaps: yield* single.pass([call]), place: 0 };
    return yield* single.result(heaps, place);
  }
}

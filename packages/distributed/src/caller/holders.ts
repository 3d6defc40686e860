// Which queue a shard's job goes to: that of the worker who holds the shard, or else the shared one.
import { SHARED_QUEUE } from '../jobs.js';

export class Holders {
  private readonly holders = new Map<string, { worker: string; resident: boolean }>();

  note(path: string, worker: string, resident: boolean): void {
    this.holders.set(path, { worker, resident });
  }

  isResident(path: string): boolean {
    return this.holders.get(path)?.resident ?? false;
  }

  queueOf(path: string, workers: readonly string[]): string {
    const worker = this.holders.get(path)?.worker;
    return worker !== undefined && workers.includes(worker) ? worker : SHARED_QUEUE;
  }
}

/**
 * Which of a round's jobs to move from these queues to the shared one. For a worker with at most half of an even
 * share, such as one that has just joined, those with the most give some up. Lesser differences are not worth reading
 * a shard.
 */
export function shareOut(queues: readonly string[], workers: readonly string[]): number[] {
  const hands = new Map([SHARED_QUEUE, ...workers].map((name): [string, number[]] => [name, []]));
  for (const [at, queue] of queues.entries()) hands.get(queue)?.push(at);
  const [unheld, ...held] = hands.values();
  const share = Math.floor(queues.length / workers.length);
  const wanted = held.reduce((sum, { length }) => sum + (length <= share / 2 ? share - length : 0), 0);
  const fullest = (): number[] => held.reduce((most, hand) => (hand.length > most.length ? hand : most));
  return Array.from({ length: Math.max(0, wanted - unheld.length) }, () => fullest().pop() as number);
}

import * as nd from 'ndshare';
import {
  type Cell,
  type Context,
  formatMs,
  formatTarget,
  inChild,
  type Table,
  time,
} from '../../harness/index.js';

const PUSHES = 10_000_000;
const DTYPES = [
  'bool',
  'int8',
  'int16',
  'int32',
  'int64',
  'uint8',
  'uint16',
  'uint32',
  'uint64',
  'float32',
  'float64',
] as const;
const CAPACITIES = [1_000, 1_000_000];

/** A program that has used every dtype must be no slower. */
function useEveryDType(): void {
  for (const dtype of DTYPES) {
    const [list, ring] = [new nd.ArrayBuilder({ dtype }), new nd.RingBuffer(100, { dtype })];
    for (let i = 0; i < 20_000; i++) ring.push(list.push(i & 1) & 1);
  }
}

function fill<List extends { push(value: number): number }>(list: List, step: number): List {
  for (let i = 0; i < PUSHES; i++) list.push(i * step);
  return list;
}

export async function timePushes({ dtype, isPlain }: { dtype: nd.DType; isPlain: boolean }): Promise<number> {
  useEveryDType();
  const step = dtype === 'int32' ? 1 : 0.5;
  const { ms } = await time(() => fill(isPlain ? ([] as number[]) : new nd.ArrayBuilder({ dtype }), step), {
    runs: 5,
  });
  return ms;
}

/** The time of one push at each capacity. The rings take turns, so that a drift in the machine's speed meets both. */
export async function timeRings(capacities: number[]): Promise<number[]> {
  useEveryDType();
  const rings = capacities.map((capacity) => new nd.RingBuffer(capacity));
  const best = rings.map(() => Infinity);
  for (let round = 0; round < 4; round++) {
    for (const [i, ring] of rings.entries()) {
      const { ms } = await time(() => fill(ring, 0.5), { runs: 1, budgetMs: 0 });
      best[i] = Math.min(best[i], ms / PUSHES);
    }
  }
  return best;
}

export async function builderTable({ wants, backends }: Context): Promise<Table> {
  const rows: Cell[][] = [];
  for (const dtype of (['float64', 'int32'] as const).filter((dtype) => wants(`push ${dtype}`))) {
    const { result: plain } = await inChild(import.meta.url, timePushes, { dtype, isPlain: true });
    for (const backend of backends) {
      const { result: ms } = await inChild(
        import.meta.url,
        timePushes,
        { dtype, isPlain: false },
        { backend },
      );
      rows.push([dtype, backend, formatMs(ms), formatMs(plain), formatTarget(plain / ms, 0.5)]);
    }
  }
  return {
    caption: 'Ten million pushes onto an empty list, after every dtype has been used.',
    columns: ['dtype', 'back end', 'ArrayBuilder', 'Array', 'speed (target)'],
    rows,
  };
}

export async function ringTable({ wants }: Context): Promise<Table> {
  const times = wants('ring') ? (await inChild(import.meta.url, timeRings, CAPACITIES)).result : [];
  const rows = times.map((ms, i) => [CAPACITIES[i].toLocaleString('en-US'), formatMs(ms)]);
  return { columns: ['RingBuffer capacity', 'one push (best of 4 runs)'], rows };
}

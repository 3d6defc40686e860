// Joining, indexing, converting and drawing, on one thread beside NumPy.
import * as nd from 'ndshare';
import {
  type Cell,
  type Context,
  formatMs,
  formatRatio,
  NUMPY,
  type Report,
  type Timing,
  time,
} from '../harness/index.js';

type Case = [numpy: string, run: () => unknown];

const SIDE = 2000;
const TIMING = { budgetMs: 60 };
const OTHER_DTYPES = [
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
] as const;

/** The operands, by the names that the NumPy expressions use, and the cases on them. */
function prepare(side: number, dtype: nd.DType): { operands: object; cases: Record<string, Case> } {
  const rng = nd.rng(1);
  const a = rng.uniform(0, 100, [side, side]).astype(dtype);
  const mask = rng.integers(0, 2, a.shape, { dtype: 'bool' });
  const rows = rng.permutation(side);
  const flat = rng.integers(0, a.size, a.size);
  const lanes = rng.integers(0, side, a.shape);
  const v = a.ravel();
  const p = nd.full(side, 1 / side);
  const nested = a.toArray();
  const scratch = a.copy();
  const cases: Record<string, Case> = {
    concatenate: ['np.concatenate([a, a], axis=1)', () => nd.concatenate([a, a], { axis: 1 })],
    'stack columns': ['np.stack([v, v, v], axis=1)', () => nd.stack([v, v, v], { axis: 1 })],
    'flatten transposed': ['a.T.flatten()', () => a.T.flatten()],
    tile: ['np.tile(a, (1, 2))', () => nd.tile(a, [1, 2])],
    repeat: ['np.repeat(a, 2, axis=1)', () => nd.repeat(a, 2, { axis: 1 })],
    roll: ['np.roll(a, 7, axis=1)', () => nd.roll(a, 7, { axis: 1 })],
    pad: ["np.pad(a, 8, 'reflect')", () => nd.pad(a, 8, { mode: 'reflect' })],
    'take rows': ['np.take(a, rows, axis=0)', () => nd.take(a, rows, { axis: 0 })],
    'take columns': ['np.take(a, rows, axis=1)', () => nd.take(a, rows, { axis: 1 })],
    'take elements': ['np.take(a, flat)', () => nd.take(a, flat)],
    takeAlongAxis: ['np.take_along_axis(a, lanes, 1)', () => nd.takeAlongAxis(a, lanes)],
    'read through a mask': ['a[mask]', () => a.at(mask)],
    'write through a mask': ['scratch.__setitem__(mask, 1)', () => scratch.setAt(mask, 1)],
    nonzero: ['np.nonzero(mask)', () => nd.nonzero(mask)],
    unravelIndex: ['np.unravel_index(flat, a.shape)', () => nd.unravelIndex(flat, a.shape)],
    'from nested arrays': ['np.array(nested)', () => nd.array(nested, { dtype })],
    'to nested arrays': ['a.tolist()', () => a.toArray()],
    arange: ['np.arange(a.size, dtype=float)', () => nd.arange(a.size)],
    random: ['rng.random(a.shape)', () => rng.random(a.shape)],
    normal: ['rng.standard_normal(a.shape)', () => rng.normal(a.shape)],
    integers: ["rng.integers(0, 1000, a.shape, 'int32')", () => rng.integers(0, 1000, a.shape)],
    permutation: ['rng.permutation(a.size)', () => rng.permutation(a.size)],
    'weighted choice': ['rng.choice(p.size, a.size // 10, p=p)', () => rng.choice(side, a.size / 10, { p })],
  };
  return { operands: { a, mask, rows, flat, lanes, p }, cases };
}

export default async function run({ wants, peers }: Context): Promise<Report> {
  for (const dtype of OTHER_DTYPES) for (const [, call] of Object.values(prepare(100, dtype).cases)) call();
  const { operands, cases } = prepare(SIDE, 'float64');
  const chosen = Object.entries(cases).filter(([name]) => wants(name));
  const expressions = chosen.map(([, [expression]]) => expression);
  const args = { ...operands, expressions, timing: TIMING };
  const theirs = await peers.python<Timing[]>('shape.py', 'each', args, { needs: [NUMPY], threads: 1 });
  const rows: Cell[][] = [];
  for (const [i, [name, [, call]]] of chosen.entries()) {
    const { ms } = await time(call, TIMING);
    const peer = theirs?.[i].ms;
    rows.push([name, formatMs(ms), formatMs(peer), formatRatio(peer && peer / ms)]);
  }
  const caption = `${SIDE} × ${SIDE} float64 on the ${nd.backend().name} back end, on one thread, after every dtype has run.`;
  return { tables: [{ caption, columns: ['case', 'ndshare', 'NumPy', 'speed against NumPy'], rows }] };
}

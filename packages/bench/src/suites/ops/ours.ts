// ndshare's side. Each export runs in a process of its own.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { time } from '../../harness/index.js';
import { type CaseName, inputs, type Measurements, measure, type Request } from './cases.js';

const DTYPES: nd.DType[] = ['bool', 'float32', 'float64'];
for (const bits of [8, 16, 32, 64] as const) DTYPES.push(`int${bits}`, `uint${bits}`);

export type Result = nd.NDArray | nd.Scalar;

function callsOn(a: nd.NDArray, b: nd.NDArray): Record<CaseName, () => Result> {
  const out = nd.zeros(a.shape, { dtype: a.dtype });
  const floats = a.dtype === 'float64' ? out : nd.zeros(a.shape);
  const row = b.slice(0);
  return {
    'add into out': () => nd.add(a, b, { out }),
    'add transposed': () => nd.add(a, b.T, { out }),
    'add broadcast row': () => nd.add(a, row, { out }),
    'sum of all': () => nd.sum(a),
    'sum over axis 0': () => nd.sum(a, { axis: 0 }),
    'argmin over axis 1': () => nd.argmin(a, { axis: 1 }),
    'norm over axis 1': () => nd.norm(a, { axis: 1 }),
    exp: () => nd.exp(a, { out: floats }),
    sort: () => nd.sort(a),
    matmul: () => nd.matmul(a, b, { out }),
    'fresh a + b': () => nd.add(a, b),
  };
}

/** A JS loop that has met several dtypes can be 30 times slower than one that has not. */
function runEveryDType(names: readonly CaseName[]): void {
  for (const dtype of DTYPES) {
    for (const side of [3, 64]) {
      const values = nd.rng(2).random([side, side]).multiply(100).astype(dtype);
      const calls = callsOn(values, values);
      for (const name of names) for (let run = 0; run < 3; run++) calls[name]();
    }
  }
}

export function flatten(result: Result): ArrayLike<number | bigint> {
  return nd.asarray(result).copy().data;
}

export function measureInline(request: Request): Promise<Measurements> {
  runEveryDType(request.names);
  const { a, b } = inputs();
  return measure(callsOn(a, b), request, flatten);
}

export async function measurePool(request: Request & { workers: number }): Promise<Measurements> {
  const pool = createPool({ workers: request.workers });
  const { a, b } = inputs();
  const out = nd.zeros(a.shape);
  const measurements = await measure<Result>({ matmul: () => pool.matmul(a, b, { out }) }, request, flatten);
  await pool.close();
  return measurements;
}

const CALLS_PER_SAMPLE = 10_000;

/** The milliseconds of one call on a small array. */
export async function measureSmall(name: 'add' | 'slice'): Promise<number> {
  runEveryDType(['add into out', 'fresh a + b']);
  const [x, y, matrix] = [nd.array([1, 2, 3]), nd.array([4, 5, 6]), nd.zeros([10, 10])];
  const call = name === 'add' ? (): Result => nd.add(x, y) : (): Result => matrix.slice('1:, ::-1');
  // Kept, so that the compiler cannot drop the calls.
  const kept: Result[] = [];
  const { ms } = await time(() => {
    for (let i = 0; i < CALLS_PER_SAMPLE; i++) kept[i & 7] = call();
  });
  return ms / CALLS_PER_SAMPLE;
}

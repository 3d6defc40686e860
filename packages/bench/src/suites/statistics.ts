// Reductions and sorting over other dtypes and layouts than the ops suite has, beside NumPy.
import * as nd from 'ndshare';
import {
  type Context,
  formatMs,
  formatRatio,
  inChild,
  NUMPY,
  type Report,
  type TimeOptions,
  time,
} from '../harness/index.js';

/** Both libraries call `fn`. A string among `args` names an input. */
interface Case {
  readonly fn: string;
  readonly args: readonly (string | number | number[])[];
  readonly options: object;
}

interface Request {
  readonly cases: readonly Case[];
  readonly timing: TimeOptions;
}

interface Measurement {
  readonly ms: number;
  /** The sum of the result and its middle element, to check that both did the same work. */
  readonly digest: number;
}

const SIZE = 1_200_000;

function inputs(): Record<string, nd.NDArray> {
  const rng = nd.rng(1);
  const vector = rng.normal([SIZE]);
  const whole = rng.random([SIZE]).multiply(100_000).astype('int32');
  const matrix = vector.reshape(1000, -1);
  return {
    vector,
    matrix,
    tall: vector.reshape(-1, 3),
    float32: matrix.astype('float32'),
    int32: whole,
    int64: whole.astype('int64'),
    uint8: whole.astype('uint8'),
    mask: nd.less(vector, 9),
    table: nd.sort(vector.slice(':10000')),
    ids: whole.slice(':1000').copy(),
  };
}

const of = (fn: string, args: string | Case['args'], options = {}): Case => ({
  fn,
  args: typeof args === 'string' ? [args] : args,
  options,
});

const CASES: readonly Case[] = [
  ...['float32', 'int32', 'uint8', 'mask'].map((input) => of('sum', input)),
  ...[0, 1].flatMap((axis) => ['mean', 'argmin', 'norm'].map((fn) => of(fn, 'tall', { axis }))),
  ...['vector', 'float32', 'int64', 'uint8'].map((input) => of('max', input)),
  ...['argmax', 'std', 'nanmean', 'cumsum', 'median', 'sort'].map((fn) => of(fn, 'matrix', { axis: 0 })),
  ...['all', 'countNonzero'].map((fn) => of(fn, 'mask')),
  ...['var', 'cumsum', 'diff', 'median', 'sort', 'argsort'].map((fn) => of(fn, 'vector')),
  ...['cumsum', 'argmax', 'sort', 'bincount'].map((fn) => of(fn, 'int32')),
  ...['matrix', 'float32', 'tall'].map((input) => of('sort', input)),
  of('argsort', 'matrix'),
  of('quantile', ['vector', [0.25, 0.75]]),
  of('topk', ['vector', 10]),
  of('searchsorted', ['table', 'vector']),
  of('unique', 'int32', { returnCounts: true }),
  of('isin', ['int32', 'ids']),
  of('histogram', 'vector', { bins: 100 }),
];

function nameOf({ fn, args, options }: Case): string {
  const settings = Object.entries(options).map(([key, value]) => `${key}: ${value}`);
  return `${fn}(${[...args.map((arg) => (Array.isArray(arg) ? `[${arg}]` : arg)), ...settings].join(', ')})`;
}

type Outcome = nd.NDArray | nd.Scalar | Record<string, nd.NDArray>;

export async function measure({ cases, timing }: Request): Promise<Measurement[]> {
  const arrays = inputs();
  const functions = { ...nd } as unknown as Record<string, (...args: unknown[]) => Outcome>;
  const measurements: Measurement[] = [];
  for (const { fn, args, options } of cases) {
    const given = args.map((arg) => (typeof arg === 'string' ? arrays[arg] : arg));
    const call = (): Outcome => functions[fn](...given, options);
    const outcome = call();
    const first = typeof outcome === 'object' && !nd.isNDArray(outcome) ? Object.values(outcome)[0] : outcome;
    const flat = nd.array(first, { dtype: 'float64', shape: -1 });
    const { ms } = await time(call, timing);
    measurements.push({ ms, digest: flat.sum() + flat.get(Math.floor(flat.size / 2)) });
  }
  return measurements;
}

export default async function run({ wants, quick, backends, peers, fail }: Context): Promise<Report> {
  const cases = CASES.filter((each) => wants(nameOf(each)));
  const request = {
    cases,
    timing: quick ? { runs: 1, budgetMs: 15 } : { runs: 5, budgetMs: 100, warmups: 3 },
  };
  const ours: Measurement[][] = [];
  for (const backend of backends)
    ours.push((await inChild(import.meta.url, measure, request, { backend })).result);
  const numpy = await peers.python<Measurement[]>(
    'statistics_peer.py',
    'measure',
    { ...request, inputs: inputs() },
    { needs: [NUMPY], threads: 1 },
  );
  const rows = cases.map((each, i) => {
    const peer = numpy?.[i];
    const cells = ours.map((measurements, b) => {
      const { ms, digest } = measurements[i];
      // NumPy adds float32 in float32.
      const agrees = !peer || Math.abs(digest - peer.digest) <= 1e-4 * Math.abs(digest);
      if (!agrees) fail(`${backends[b]} and NumPy disagree on ${nameOf(each)}`);
      return peer ? `${formatMs(ms)} (${formatRatio(ms / peer.ms)})` : formatMs(ms);
    });
    return [nameOf(each), formatMs(peer?.ms), ...cells];
  });
  const caption =
    "One thread, 1.2 million elements; in brackets, the time over NumPy's. `vector`, `matrix` (1000 rows) and " +
    '`tall` (3 columns) are float64, and `mask` is all true. `table` has 10,000 elements and `ids` 1000.';
  return {
    tables: [{ caption, columns: ['case', 'NumPy', ...backends], rows }],
    notes: ["NumPy's argsort is its stable one, as ours is. Its topk is argpartition, then a sort."],
    data: {
      cases: cases.map(nameOf),
      numpy,
      ...Object.fromEntries(backends.map((name, b) => [name, ours[b]])),
    },
  };
}

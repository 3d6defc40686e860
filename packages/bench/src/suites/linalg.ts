// Solvers and decompositions: native beside NumPy, and wasm or js beside ml-matrix.
import * as ml from 'ml-matrix';
import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import {
  type Cell,
  Child,
  type Context,
  formatCount,
  formatMs,
  formatRatio,
  formatTarget,
  inChild,
  NUMPY,
  type Report,
  type Table,
  type TimeOptions,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';

type Name =
  | 'solve'
  | 'inv'
  | 'slogdet'
  | 'cholesky'
  | 'qr'
  | 'eigh'
  | 'eigvalsh'
  | 'svd'
  | 'svdvals'
  | 'lstsq'
  | 'pinv';

interface Case {
  readonly fn: Name;
  readonly shape: readonly number[];
  readonly float32?: boolean;
  /** The first call of a new process, with no pool. */
  readonly cold?: boolean;
  /** The most time that it should take, over NumPy's. */
  readonly most?: number;
}

interface Measurement {
  readonly ms: number;
  /** The sum of magnitudes of a part of the result that is unique, to check that both did the same work. */
  readonly digest: number;
}

const MAIN: readonly Name[] = ['solve', 'cholesky', 'qr', 'eigh', 'svd'];
const each = (names: readonly Name[], shape: readonly number[], rest: Partial<Case> = {}): Case[] =>
  names.map((fn) => ({ fn, shape, ...rest }));

const BESIDE_NUMPY: readonly Case[] = [
  ...each(['solve', 'cholesky', 'qr'], [1500, 1500], { most: 1.5 }),
  ...each(['eigh', 'svd'], [1500, 1500], { most: 3 }),
  ...each(['solve'], [100_000, 3, 3], { most: 1 }),
  ...each(['inv', 'slogdet', 'eigvalsh', 'svdvals', 'lstsq', 'pinv'], [1024, 1024]),
  ...each(MAIN, [700, 700], { float32: true }),
  ...each(MAIN, [200, 200]),
  ...each(MAIN, [40, 40]),
  ...each(MAIN, [4, 4]),
  ...each(['qr', 'svd', 'lstsq'], [60_000, 60]),
  ...each(['qr', 'svd'], [200, 5000]),
  ...each(['inv', 'slogdet', 'cholesky', 'qr', 'eigh', 'svd'], [20_000, 3, 3]),
  ...each(MAIN, [1000, 20, 20]),
  ...each(MAIN, [300, 300], { cold: true }),
];
const BESIDE_ML_MATRIX = each(MAIN, [500, 500]);

const nameOf = ({ fn, shape, float32, cold }: Case): string =>
  `${fn}, ${shape.map(formatCount).join(' × ')}${float32 ? ', float32' : ''}${cold ? ', first call' : ''}`;

function inputsOf({ fn, shape, float32 }: Case): nd.NDArray[] {
  const rng = nd.rng(1);
  const [m, n] = shape.slice(-2);
  let a: nd.NDArray = rng.normal(shape);
  if (/^eig|cholesky/.test(fn)) a = a.add(nd.matrixTranspose(a));
  if (fn === 'cholesky') a = a.add(nd.eye(n).multiply(4 * Math.sqrt(n) + 16));
  const inputs = fn === 'solve' || fn === 'lstsq' ? [a, rng.normal([...shape.slice(0, -2), m, 1])] : [a];
  return inputs.map((input) => input.astype(float32 ? 'float32' : 'float64'));
}

function digestOf(result: unknown): number {
  const { r, s, x, eigenvalues, logabsdet } = nd.isNDArray(result)
    ? ({} as never)
    : (result as Record<string, nd.NDArray>);
  return nd.abs((r ?? s ?? x ?? eigenvalues ?? logabsdet ?? result).astype('float64')).sum();
}

const WARMING_MS = 500;

let pool: Pool | undefined;

/** With no workers it calls `nd.linalg`. */
export async function measure({
  item,
  workers,
  timing,
}: {
  item: Case;
  workers: number;
  timing: TimeOptions;
}): Promise<Measurement> {
  if (workers > 0) pool ??= await warmPool(workers);
  const method = (workers > 0 && pool ? pool : nd).linalg[item.fn] as (...args: unknown[]) => unknown;
  const args = [...inputsOf(item), ...(item.fn === 'svd' ? [{ fullMatrices: false }] : [])];
  const start = performance.now();
  const result = await method(...args);
  const first = performance.now() - start;
  if (item.cold) return { ms: first, digest: digestOf(result) };
  // Each thread compiles the plans in the background during its first calls, on the cores that are being timed.
  while (performance.now() - start < WARMING_MS) await method(...args);
  return { ms: (await time(() => method(...args), timing)).ms, digest: digestOf(result) };
}

/** Each gives what `digestOf` reads, after computing all that ours does. */
const ML_MATRIX: Partial<Record<Name, (a: ml.Matrix, b: ml.Matrix) => ml.Matrix | number[]>> = {
  solve: (a, b) => ml.solve(a, b),
  cholesky: (a) => new ml.CholeskyDecomposition(a).lowerTriangularMatrix,
  qr(a) {
    const { orthogonalMatrix, upperTriangularMatrix } = new ml.QrDecomposition(a);
    return orthogonalMatrix && upperTriangularMatrix;
  },
  eigh: (a) => new ml.EigenvalueDecomposition(a, { assumeSymmetric: true }).realEigenvalues,
  svd: (a) => new ml.SingularValueDecomposition(a).diagonal,
};

async function measureMlMatrix(item: Case, timing: TimeOptions): Promise<Measurement> {
  const [a, b] = inputsOf(item).map((input) => new ml.Matrix(input.toArray() as number[][]));
  let result: ml.Matrix | number[] | undefined;
  const { ms } = await time(
    () => {
      result = ML_MATRIX[item.fn]?.(a, b);
    },
    { ...timing, runs: 1, warmups: 1 },
  );
  return {
    ms,
    digest: digestOf(nd.array(result instanceof ml.Matrix ? result.to1DArray() : (result ?? []))),
  };
}

export default async function run({
  wants,
  quick,
  backends,
  workers,
  peers,
  fail,
  log,
}: Context): Promise<Report> {
  const timing = quick ? { runs: 3, budgetMs: 60, warmups: 1 } : { runs: 3, budgetMs: 400, warmups: 1 };
  const tables: Table[] = [];
  for (const backend of backends) {
    const isNative = backend === 'native';
    const child = new Child({ backend });
    const rows: Cell[][] = [];
    for (const item of (isNative ? BESIDE_NUMPY : BESIDE_ML_MATRIX).filter((one) => wants(nameOf(one)))) {
      log(`${nameOf(item)} on ${backend}`);
      const ours = async (count: number): Promise<Measurement> => {
        const request = { item, workers: count, timing };
        return (
          await (item.cold
            ? inChild(import.meta.url, measure, request, { backend })
            : child.call(import.meta.url, measure, request))
        ).result;
      };
      const request = {
        fn: item.fn,
        inputs: inputsOf(item),
        timing: item.cold ? { runs: 1, budgetMs: 0, warmups: 0 } : timing,
      };
      const inline = await ours(0);
      const pooled = item.cold ? undefined : await ours(workers);
      const peer = isNative
        ? await peers.python<Measurement>('linalg_peer.py', 'measure', request, {
            needs: [NUMPY],
            threads: workers,
          })
        : peers.npm('ml-matrix')
          ? await measureMlMatrix(item, timing)
          : undefined;
      if (pooled && pooled.digest !== inline.digest)
        fail(`the pool and one thread differ on ${nameOf(item)}`);
      if (peer && !(Math.abs(inline.digest - peer.digest) <= 1e-6 * peer.digest))
        fail(`${backend} and its peer disagree on ${nameOf(item)}`);
      const times = [nameOf(item), formatMs(peer?.ms), formatMs(inline.ms), formatMs(pooled?.ms)];
      const [alone, shared] = [inline, pooled].map((one) => one && peer && one.ms / peer.ms);
      const target = item.most && shared ? ` (${item.most}×${shared > item.most ? ', missed' : ''})` : '';
      rows.push(
        isNative
          ? [...times, formatRatio(alone), shared && formatRatio(shared) + target]
          : [
              ...times,
              ...[alone, shared].map((ratio) =>
                formatTarget(ratio && 1 / ratio, backend === 'wasm' ? 5 : undefined),
              ),
            ],
      );
    }
    await child.close();
    const [peer, ratio] = isNative ? ['NumPy', 'time'] : ['ml-matrix', 'speed'];
    const caption = isNative
      ? `Native, with its time over NumPy's. The pool and NumPy have ${workers} threads. In brackets, the target.`
      : `On ${backend}, with its speed over that of ml-matrix, which has one thread. The pool has ${workers}.`;
    if (rows.length > 0)
      tables.push({
        caption,
        columns: ['case', peer, 'inline', 'pool', `${ratio} inline`, `${ratio} on the pool`],
        rows,
      });
  }
  return { tables, notes: ['`svd` is the thin one. `solve` and `lstsq` have one right-hand side.'] };
}

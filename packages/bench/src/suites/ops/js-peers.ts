// The JS peers. Each export runs in a process of its own.
import { createRequire } from 'node:module';
import { inputs, type Measurements, measure, type Request, SIDE } from './cases.js';

export async function measureNumpyTs(request: Request): Promise<Measurements> {
  const np = await import('numpy-ts');
  type Matrix = ReturnType<typeof np.zeros>;
  // With its default heap, arrays of this size would fall back to its JS loops.
  np.configureWasm({ maxMemory: 2 ** 30, scratchSize: 2 ** 28 });
  const [a, b] = Object.values(inputs()).map(({ data }) => {
    const matrix = np.zeros([SIDE, SIDE]);
    (matrix.data as Float64Array).set(data);
    return matrix;
  });
  const row = b.slice('0');
  // It has no `out`. Freeing each result by hand lets the next reuse the same warm memory.
  let previous: Matrix | number | undefined;
  const reusing = (call: () => unknown) => (): Matrix | number => {
    if (typeof previous === 'object') previous.dispose();
    previous = call() as Matrix | number;
    return previous;
  };
  const calls = {
    'add into out': reusing(() => np.add(a, b)),
    'add transposed': reusing(() => np.add(a, b.T)),
    'add broadcast row': reusing(() => np.add(a, row)),
    'sum of all': reusing(() => np.sum(a)),
    'sum over axis 0': reusing(() => np.sum(a, 0)),
    'argmin over axis 1': reusing(() => np.argmin(a, 1)),
    'norm over axis 1': reusing(() => np.linalg.norm(a, 2, 1)),
    exp: reusing(() => np.exp(a)),
    sort: reusing(() => np.sort(a)),
    matmul: reusing(() => np.matmul(a, b)),
    'fresh a + b': reusing(() => np.add(a, b)),
  };
  return measure<Matrix | number>(calls, request, (result) =>
    typeof result === 'number' ? [result] : result.data,
  );
}

interface Scijs {
  readonly data: Float64Array;
  transpose(...axes: number[]): Scijs;
  pick(row: number): Scijs;
}

type ScijsOps = Record<'add' | 'addeq' | 'exp', (...arrays: Scijs[]) => void> &
  Record<'sum' | 'norm2', (array: Scijs) => number> & { argmin(array: Scijs): number[] };

export function measureNdarrayOps(request: Request): Promise<Measurements> {
  const require = createRequire(import.meta.url);
  const ndarray: (data: Float64Array, shape: number[], strides?: number[]) => Scijs = require('ndarray');
  const ops: ScijsOps = require('ndarray-ops');
  const fresh = (): Scijs => ndarray(new Float64Array(SIDE * SIDE), [SIDE, SIDE]);
  const [a, b] = Object.values(inputs()).map(({ data }) => ndarray(new Float64Array(data), [SIDE, SIDE]));
  const out = fresh();
  const apply = (name: 'add' | 'exp', target: Scijs, ...operands: Scijs[]): Float64Array => {
    ops[name](target, ...operands);
    return target.data;
  };
  // It has no axis option, so those cases call it once for each row.
  const rows = Array.from({ length: SIDE }, (_, i) => a.pick(i));
  const calls = {
    'add into out': () => apply('add', out, a, b),
    'add transposed': () => apply('add', out, a, b.transpose(1, 0)),
    'add broadcast row': () => apply('add', out, a, ndarray(b.data, [SIDE, SIDE], [0, 1])),
    'sum of all': () => [ops.sum(a)],
    'sum over axis 0': () => {
      const sums = ndarray(new Float64Array(SIDE), [SIDE]);
      for (const row of rows) ops.addeq(sums, row);
      return sums.data;
    },
    'argmin over axis 1': () => rows.map((row) => ops.argmin(row)[0]),
    'norm over axis 1': () => rows.map((row) => ops.norm2(row)),
    exp: () => apply('exp', out, a),
    'fresh a + b': () => apply('add', fresh(), a, b),
  };
  return measure<ArrayLike<number>>(calls, request, (result) => result);
}

// Contractions, covariances, signals and sets at several shapes, on one thread beside NumPy.
import * as nd from 'ndshare';
import {
  type Cell,
  type Context,
  formatMs,
  formatRatio,
  NUMPY,
  type Report,
  time,
} from '../harness/index.js';
import { type Case, routineCases } from './routines/cases.js';

const TIMING = { budgetMs: 40, warmups: 2 };
/** A case on so few elements is timed in runs of many calls, after enough of them for V8 to compile it. */
const SMALL = { elements: 2000, calls: 100, warmups: 150 };
/** Without `optimize`, NumPy's einsum would take minutes beyond this many multiply-adds. */
const MOST_PLAIN_TERMS = 3e7;

const FUNCTIONS = nd as unknown as Record<string, (...args: unknown[]) => nd.NDArray | number>;

/** The options with which NumPy may be fastest. */
function variantsOf({ fn, args, options = {} }: Case): object[] {
  if (fn !== 'einsum') return [options];
  const [subscripts, ...operands] = args as [string, ...nd.NDArray[]];
  const lists = subscripts.split('->')[0].split(',');
  const lengths = new Map(
    lists.flatMap((list, p) => [...list].map((label, i) => [label, operands[p].shape[i]])),
  );
  const terms = [...lengths.values()].reduce((a, b) => a * b);
  return [{ optimize: true }, ...(terms <= MOST_PLAIN_TERMS ? [{}] : [])];
}

export default async function run({ wants, peers, fail }: Context): Promise<Report> {
  const rows: Cell[][] = [];
  for (const [name, make] of Object.entries(routineCases).filter(([each]) => wants(each))) {
    const item = make();
    const { fn, args, options } = item;
    const small = args.every((arg) => !nd.isNDArray(arg) || arg.size <= SMALL.elements);
    const calls = small ? SMALL.calls : 1;
    const call = (): nd.NDArray | number => FUNCTIONS[fn](...args, options);
    const repeated = (): void => {
      for (let i = 0; i < calls; i++) call();
    };
    const { ms } = await time(repeated, small ? { ...TIMING, warmups: SMALL.warmups } : TIMING);
    const request = { fn, args, variants: variantsOf(item), calls, timing: TIMING };
    const peer = await peers.python<{ ms: number; total: number }>('routines.py', 'measure', request, {
      needs: [NUMPY],
      threads: 1,
    });
    const total = nd.sum(nd.abs(call()), { dtype: 'float64' });
    if (peer && !nd.isclose(total, peer.total, { rtol: 1e-4 }))
      fail(`${name}: the result differs from NumPy's`);
    const shown = (each: number | undefined): Cell =>
      each && small ? `${((1000 * each) / calls).toFixed(1)} µs` : formatMs(each);
    rows.push([name, shown(ms), shown(peer?.ms), formatRatio(peer && peer.ms / ms)]);
  }
  const caption = `Float64 unless named, on the ${nd.backend().name} back end and one thread. NumPy's einsum has the faster of its settings.`;
  return { tables: [{ caption, columns: ['case', 'ndshare', 'NumPy', 'speed against NumPy'], rows }] };
}

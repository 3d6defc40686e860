// The benchmark harness. A suite is a module in ../suites, listed in ../suites.ts, whose default
// export measures cases and returns a report. The harness prints it, saves it to out/ as JSON and
// SVG, and with --docs writes its `summary`, if it has one, into docs/performance.md.
//
//   export default async function run({ wants, backends, peers }: Context): Promise<Report> {
//     const rows: Cell[][] = [];
//     for (const name of ['sum', 'max'].filter(wants)) {
//       const { result: ours } = await inChild(import.meta.url, timeOurs, name, { backend: backends[0] });
//       const theirs = await peers.python<Timing>('ops.py', name, { a }, { needs: [NUMPY], threads: 1 });
//       rows.push([name, formatMs(ours.ms), formatRatio(theirs && theirs.ms / ours.ms)]);
//     }
//     return { tables: [{ columns: ['case', 'time', 'speed against NumPy'], rows }] };
//   }
//   export const timeOurs = (name: string): Promise<Timing> => time(() => nd[name](a));
//
// and in packages/bench/python/ops.py:
//
//   from harness import serve, timed
//   def sum(a): return timed(lambda: a.sum())
//   serve(globals())
//
// `time` also works in the suite's own process, which runs the back end of --backend if given.
export { cached } from './cache.js';
export type { BarChart, Chart, LineChart } from './chart.js';
export { type BackendName, Child, type ChildOptions, inChild } from './child.js';
export { type Stashed, unstash, withStash } from './exchange.js';
export { formatBytes, formatCount, formatMs, formatPercent, formatRatio, formatTarget } from './format.js';
export { geometricMean } from './mean.js';
export { type MemoryUse, memoryDuring, peakBytes } from './memory.js';
export { NUMPY, type Peers, type PythonModule, SCIPY, SKLEARN } from './peers.js';
export type { Cell, Context, Report, Table } from './suite.js';
export { type TimeOptions, type Timing, time } from './time.js';

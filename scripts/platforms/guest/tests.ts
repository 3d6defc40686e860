// Runs bundled test files with Vitest's own runner and `expect`: tests.js REPORT thinned|full FILE...
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { backend } from 'ndshare';
import * as vitest from 'vitest';
import { startTests } from 'vitest/internal/browser';
import { LEFT_OUT, RUNS_DIVISOR } from './thinning.js';

export interface TestReport {
  passed: number;
  readonly failures: string[];
  /** For each file, how many tests skip themselves, as those for another back end do. */
  readonly skipped: Record<string, number>;
}

type Task = vitest.RunnerTask;

const [reportFile, extent, ...files] = process.argv.slice(2);
const isThinned = extent === 'thinned';
const report: TestReport = { passed: 0, failures: [], skipped: {} };
const unmatched = new Set(isThinned ? LEFT_OUT : []);

const assertFewer = (property: fc.IProperty<unknown>, settings: fc.Parameters<unknown> = {}): void =>
  fc.assert(property, { ...settings, numRuns: Math.ceil((settings.numRuns ?? 100) / RUNS_DIVISOR) });

Object.assign(globalThis, {
  substitutes: { vitest, 'fast-check': isThinned ? { ...fc, assert: assertFewer } : fc },
});

/** Whether each function of the addon has been called on this thread. */
const called = new Map<string, boolean>();
const { dlopen } = process;
process.dlopen = (module: { exports?: object }, file): void => {
  dlopen(module, file);
  const watched = Object.entries(Object.getOwnPropertyDescriptors(module.exports)).map(
    ([name, { value }]) => {
      if (typeof value !== 'function') return [name, value];
      called.set(name, called.get(name) ?? false);
      return [
        name,
        (...args: unknown[]) => {
          called.set(name, true);
          return value(...args);
        },
      ];
    },
  );
  module.exports = Object.fromEntries(watched);
};

// What the addon is asked as it loads is no test of it.
backend();
for (const name of called.keys()) called.set(name, name === 'supportedIsas');

const withDescendants = (task: Task): Task[] =>
  task.type === 'test' ? [task] : [task, ...task.tasks.flatMap(withDescendants)];

const nameOf = (task: Task): string => task.fullName.replace(/^.*?\/test\/|\.kernel\.test\.js/g, '');

const exclusionOf = (task: Task): string | undefined =>
  isThinned ? LEFT_OUT.find((start) => nameOf(task).startsWith(start)) : undefined;

const runner = {
  // The time limit is on the whole process.
  config: { root: '.', setupFiles: [], sequence: { hooks: 'stack' }, testTimeout: 0, hookTimeout: 0 },
  importFile: (file: string): Promise<unknown> => import(new URL(file, import.meta.url).href),
  onBeforeRunTask(task: Task): void {
    const exclusion = exclusionOf(task);
    if (exclusion) {
      unmatched.delete(exclusion);
      task.mode = 'skip';
    } else console.log(nameOf(task));
  },
  onAfterRunTask({ result }: Task): void {
    console.log(
      `  ${result?.state}, after ${(process.cpuUsage().user / 1e6).toFixed(1)} s of processor time`,
    );
  },
};

for (const file of files) {
  const [collected] = await startTests([file], runner as unknown as Parameters<typeof startTests>[1]);
  const name = nameOf(collected);
  for (const task of withDescendants(collected)) {
    for (const error of task.result?.errors ?? []) {
      report.failures.push(`${nameOf(task)}: ${error.message}`);
      console.log(error.stack, error.diff ?? '', error.cause ?? '');
    }
    if (task.type !== 'test' || exclusionOf(task)) continue;
    if (task.result?.state === 'pass') report.passed++;
    else if (task.result?.state !== 'fail') report.skipped[name] = (report.skipped[name] ?? 0) + 1;
  }
}
for (const start of unmatched) report.failures.push(`no test starts with '${start}', which is in LEFT_OUT`);
for (const [name, wasCalled] of called) {
  if (!wasCalled) report.failures.push(`no test called the addon's ${name}`);
}
writeFileSync(reportFile, JSON.stringify(report));

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { readFixtures } from './fixtures.js';
import { replay } from './replay.js';

for (const [area, cases] of readFixtures()) {
  test(`${area} agrees with NumPy`, async () => {
    const isAdapted = existsSync(join(import.meta.dirname, 'adapters', `${area}.ts`));
    const adapters = isAdapted ? await import(`./adapters/${area}.ts`) : {};
    const functions = { ...nd, ...adapters, ...adapters.default };
    const failures = new Map<string, string[]>();
    for (const item of cases) {
      try {
        replay(item, functions);
      } catch (error) {
        if (!failures.has(item.fn)) failures.set(item.fn, []);
        failures.get(item.fn)?.push(`${(error as Error).message}\n  ${JSON.stringify(item)}`);
      }
    }
    const shortest = (all: string[]) => all.sort((a, b) => a.length - b.length).slice(0, 2);
    const report = [...failures].map(
      ([fn, all]) => `${fn}, ${all.length} cases: ${shortest(all).join('\n')}`,
    );
    if (report.length > 0) expect.fail(`\n${report.join('\n')}`);
  });
}

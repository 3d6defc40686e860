// consumer/main.ts never closes its pool, so each run also shows that the process exits.
import { pathToFileURL } from 'node:url';
import { backend } from 'ndshare';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { hasRedis, Program, startRedis, stopAll } from '../../../scripts/local-fleet.js';
import { declarationProgram, ROOT } from './package.js';
import { Project } from './project.js';
import { pinned } from './tools.js';

function emptyProject(): Project {
  const project = new Project();
  onTestFinished(() => project.remove());
  return project;
}

test('the packed tarball works, on the best back end that was built', async () => {
  const project = emptyProject();
  await project.install([await project.pack()]);
  expect(await project.run('node', ['main.js'])).toBe(backend().name);
});

const FLEET = `import { connect } from 'ndshare/distributed';
export async function nearest(redis = '') {
  const fleet = await connect({ redis });
  const { indices } = await fleet.knn(['a.npy', 'a.npy'], [3], { k: 2 });
  await fleet.close();
  return indices.toArray();
}`;

test.runIf(hasRedis('the check of the packed ndshare-worker'))(
  'the tarball has the command and the types of a fleet, which works once its peers are installed',
  async () => {
    const project = emptyProject();
    onTestFinished(stopAll);
    await project.install([await project.pack()]);
    const { url } = await startRedis();
    for (const file of ['fleet.ts', 'fleet.js']) project.write(file, FLEET);
    const errors = ts.getPreEmitDiagnostics(declarationProgram([project.path('fleet.ts')]));
    expect(errors.map(({ messageText }) => messageText)).toEqual([]);

    const command = (...args: string[]): Promise<string> =>
      project.run('npx', ['--no', '--', 'ndshare-worker', ...args]);
    const call = `import { saveNpy } from 'ndshare/io'; import { nearest } from './fleet.js';
      await saveNpy('a.npy', [[1], [3]]); console.log(String(await nearest('${url}')));`;
    project.write('call.js', call);
    const flags = ['--redis', url, '--data', project.folder];
    expect(await command('--help')).toMatch(/^Usage: ndshare-worker/);
    await expect(command(...flags)).rejects.toThrow('npm install bullmq ioredis');
    await expect(project.run('node', ['call.js'])).rejects.toThrow('npm install bullmq ioredis');

    await project.install(['--ignore-scripts', pinned('bullmq'), pinned('ioredis')]);
    await new Program(process.execPath, [project.tool('ndshare'), ...flags]).prints(/is ready/);
    expect(await project.run('node', ['call.js'])).toBe('1,3');
  },
);

test('the last commit installs from git with no compiler, and works on wasm', async () => {
  const project = emptyProject();
  await project.install([`git+${pathToFileURL(ROOT)}`], { CXX: 'no-such-compiler' });
  expect(await project.run('node', ['main.js'])).toBe('wasm');
});

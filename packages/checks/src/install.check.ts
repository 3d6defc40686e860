// consumer/main.ts never closes its pool, so each run also shows that the process exits.
import { pathToFileURL } from 'node:url';
import { backend } from 'ndshare';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './package.js';
import { Project } from './project.js';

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

test('the last commit installs from git with no compiler, and works on wasm', async () => {
  const project = emptyProject();
  await project.install([`git+${pathToFileURL(ROOT)}`], { CXX: 'no-such-compiler' });
  expect(await project.run('node', ['main.js'])).toBe('wasm');
});

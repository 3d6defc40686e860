// Jest runs consumer/*.jest.* in a context of its own, with its own module loader.
import { backend } from 'ndshare';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { nodeOfVersion } from '../../../scripts/nodes.js';
import { Project } from './project.js';
import { pinned } from './tools.js';

const project = new Project();

beforeAll(async () => project.install(['--ignore-scripts', await project.pack(), pinned('jest')]));
afterAll(() => project.remove());

test.each([
  ['20', '--no-coverage', 'js', 5],
  ['24', '--coverage', 'c?js', 6],
])(
  'passes its tests in Jest on Node %s with %s, and lets it exit',
  async (version, flag, extensions, count) => {
    const args = [
      project.tool('jest'),
      flag,
      '--json',
      `--testRegex=[.]jest[.]${extensions}$`,
      '--testTimeout=50000',
    ];
    const env = { NODE_OPTIONS: '--experimental-vm-modules', EXPECTED_BACKEND: backend().name };
    const printed = await project.run(await nodeOfVersion(version), args, env);
    expect(printed).toContain(`"numPassedTests":${count},`);
  },
);

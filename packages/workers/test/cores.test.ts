// The default number of workers, on a host of 64 cores whose control groups are mock files.
import { expect, it, vi } from 'vitest';
import { createPool } from '../src/pool.js';

let files = {};
vi.mock('node:os', () => ({ availableParallelism: () => 64 }));
vi.mock('node:fs', () => ({
  readFileSync(path) {
    if (path in files) return `${files[path]}\n`;
    throw new Error(`ENOENT: ${path}`);
  },
}));

const TOP = '/sys/fs/cgroup';
const inFolder = (folder, entries) =>
  Object.fromEntries(Object.entries(entries).map(([name, text]) => [`${folder}/${name}`, text]));

const second = (group, limits, top = '/') => ({
  '/proc/self/cgroup': `0::${group}`,
  '/proc/self/mountinfo': `20 1 8:1 / / rw - ext4 /dev/a rw\n30 20 0:26 ${top} ${TOP} ro shared:4 - cgroup2 cgroup rw`,
  ...inFolder(TOP, limits),
});

const first = (group, limits, top = '/') => ({
  '/proc/self/cgroup': `5:cpuset:/other\n4:cpu,cpuacct:${group}\n0::/unified`,
  '/proc/self/mountinfo': [
    `31 30 0:27 / ${TOP}/unified rw - cgroup2 cgroup2 rw`,
    `32 30 0:28 / ${TOP}/cpuset rw - cgroup cgroup rw,cpuset`,
    `33 30 0:29 ${top} ${TOP}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct`,
  ].join('\n'),
  ...inFolder(`${TOP}/cpu,cpuacct`, limits),
});

const cfs = (quota, folder = '') => ({
  [`${folder}cpu.cfs_quota_us`]: quota,
  [`${folder}cpu.cfs_period_us`]: 50_000,
});

it.each([
  ['no control groups', 64, {}],
  ['v2 with no limit', 64, second('/', { 'cpu.max': 'max 100000' })],
  ['v2 with a quota', 4, second('/', { 'cpu.max': '400000 100000' })],
  ['a fraction', 2, second('/', { 'cpu.max': '250000 100000' })],
  ['less than a core', 1, second('/', { 'cpu.max': '10000 100000' })],
  ['more than the host has', 64, second('/', { 'cpu.max': '9900000 100000' })],
  ['a tighter group above', 3, second('/a/b/c', { 'a/cpu.max': '3 1', 'a/b/c/cpu.max': '8 1' })],
  ['a tighter group below', 2, second('/a/b:c', { 'a/cpu.max': '3 1', 'a/b:c/cpu.max': '2 1' })],
  ['a mount of an inner group', 5, second('/a b/c', { 'c/cpu.max': '5 1' }, '/a\\040b')],
  ["a mount of another's group", 64, second('/a', { 'cpu.max': '5 1' }, '/b')],
  ['a group outside the namespace', 64, second('/../a', { 'cpu.max': '5 1' })],
  ['a file that makes no sense', 64, second('/', { 'cpu.max': 'what' })],
  ['v1 with no limit', 64, first('/', cfs(-1))],
  ['v1 in a container', 3, first('/docker/1f', cfs(175_000), '/docker/1f')],
  ['v1, nested', 2, first('/pod/app', { ...cfs(100_000, 'pod/'), ...cfs(-1, 'pod/app/') })],
])('%s gives %i workers', (_name, workers, mock) => {
  files = mock;
  expect(createPool().workers).toBe(workers);
  expect(createPool({ workers: 7 }).workers).toBe(7);
});

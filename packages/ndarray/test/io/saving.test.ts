// A save lands where the user pointed, whatever kind of place that is.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { open } from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import * as io from 'ndshare/io';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folder, isPosix, scratch } from './scratch.js';

const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;
const read = async (path) => (await io.loadNpy(path)).toArray();

function newFolder() {
  const place = scratch();
  fs.mkdirSync(place);
  return place;
}

/** The arguments with which Node runs `body`, in which `path` is the given path. */
function program(body, path) {
  return [
    '--input-type=module',
    '-e',
    `import * as io from 'ndshare/io'; const path = process.argv[1]; ${body}`,
    path,
  ];
}

function run(command, args, stdio = 'pipe') {
  const { stdout, stderr, status } = spawnSync(command, args, { stdio, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

test.runIf(isPosix)('through links whose target does not exist yet', async () => {
  const place = newFolder();
  fs.mkdirSync(`${place}/deep/er`, { recursive: true });
  fs.symlinkSync('deep/er', `${place}/short`);
  fs.symlinkSync('short/../second', `${place}/first`);
  fs.symlinkSync('target', `${place}/deep/second`);
  await io.saveNpy(`${place}/first`, [1]);
  expect(await read(`${place}/deep/target`)).toEqual([1]);
  expect(fs.readlinkSync(`${place}/first`)).toBe('short/../second');
  fs.symlinkSync('loop', `${place}/loop`);
  await expect(io.saveNpy(`${place}/loop`, [1])).rejects.toThrow(/^saveNpy: .*ELOOP/);
});

test('onto a hard link, by every name of the file', async () => {
  const place = newFolder();
  fs.writeFileSync(`${place}/a`, 'x'.repeat(999));
  fs.linkSync(`${place}/a`, `${place}/b`);
  await io.saveNpy(`${place}/a`, [1]);
  expect([await read(`${place}/b`), fs.statSync(`${place}/b`).size]).toEqual([[1], 136]);
  const writer = await io.createNpy(`${place}/a`);
  await Promise.all([writer.append([2, 3]), writer.close()]);
  expect(await read(`${place}/b`)).toEqual([2, 3]);
  expect(fs.readdirSync(place)).toEqual(['a', 'b']);
});

test('onto a file that is open elsewhere, by the rules of Windows', async () => {
  const refusal = (code, syscall) => Promise.reject(Object.assign(new Error(code), { code, syscall }));
  const { O_CREAT, O_TRUNC } = fs.constants;
  const original = fs.promises.open;
  const rename = vi.spyOn(fs.promises, 'rename').mockImplementation(() => refusal('EPERM', 'rename'));
  vi.spyOn(fs.promises, 'open').mockImplementation((path, flags, mode) =>
    flags & O_TRUNC && !(flags & O_CREAT) ? refusal('EINVAL', 'open') : original(path, flags, mode),
  );
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
  const path = scratch('x'.repeat(999));
  await io.saveNpy(path, [1]);
  expect(rename).toHaveBeenCalled();
  expect([await read(path), fs.statSync(path).size]).toEqual([[1], 136]);
});

test.runIf(spawnSync('unshare', ['-m', 'true']).status === 0)('onto a bind-mounted file', async () => {
  const [place, source] = [newFolder(), scratch('old')];
  fs.writeFileSync(`${place}/a`, '');
  const mounted = ['-m', 'sh', '-c', `mount --bind "$0" '${place}/a' && exec "$@"`, source, process.execPath];
  run('unshare', [...mounted, ...program('await io.saveNpy(path, [1])', `${place}/a`)]);
  expect([await read(source), fs.readdirSync(place)]).toEqual([[1], ['a']]);
});

test.runIf(isPosix).each(['/dev/stdout', '/dev/fd/1', '/dev/fd/3'])('to %s, between other output', (path) => {
  const body = `
    const { writeSync } = await import('node:fs');
    const fd = path.endsWith('3') ? 3 : 1;
    writeSync(fd, 'before\\n');
    await io.saveCsv(path, [[1, 2]]);
    writeSync(fd, 'after\\n');`;
  const expected = /^before\n(.*\n)?1,2\nafter\n$/;
  const log = scratch();
  const fd = fs.openSync(log, 'w');
  run(process.execPath, program(body, path), ['ignore', fd, 'pipe', fd]);
  fs.closeSync(fd);
  expect(fs.readFileSync(log, 'utf8')).toMatch(expected);
  if (path === '/dev/stdout') expect(run(process.execPath, program(body, path))).toMatch(expected);
});

test.runIf(isPosix).each([
  ['a read-only folder', 0o555],
  ['a folder of another user', 0o777],
  ['a sticky folder', 0o1777],
])('onto a writable file in %s', async (_, mode) => {
  const place = newFolder();
  fs.writeFileSync(`${place}/a`, 'old');
  fs.chmodSync(`${place}/a`, 0o666);
  fs.chmodSync(place, mode);
  fs.chmodSync(folder, 0o755);
  onTestFinished(() => fs.chmodSync(place, 0o755));
  const body = `if (process.getuid() === 0) process.setuid(${NOBODY}); await io.saveNpy(path, [1])`;
  run(process.execPath, program(body, `${place}/a`));
  expect([await read(`${place}/a`), fs.readdirSync(place)]).toEqual([[1], ['a']]);
  expect(fs.statSync(`${place}/a`).uid).toBe(process.getuid());
});

test.runIf(isRoot)("root keeps a user's owner and mode, and still replaces the file whole", async () => {
  const path = scratch('old');
  fs.chownSync(path, NOBODY, NOBODY - 1);
  fs.chmodSync(path, 0o600);
  const before = fs.statSync(path);
  await io.saveNpy(path, [1]);
  expect(fs.statSync(path)).toMatchObject({ uid: NOBODY, gid: NOBODY - 1, mode: before.mode });
  expect(fs.statSync(path).ino).not.toBe(before.ino);
});

async function handleMethods() {
  const handle = await open(folder);
  await handle.close();
  onTestFinished(() => vi.restoreAllMocks());
  return Object.getPrototypeOf(handle);
}

test('the folder is synced once the file is in it, and a failure to is an error', async () => {
  const [place, seen] = [newFolder(), []];
  const sync = vi.spyOn(await handleMethods(), 'sync').mockImplementation(async function () {
    seen.push([(await this.stat()).ino, fs.readdirSync(place)]);
  });
  await io.saveNpy(`${place}/a`, [1]);
  expect(seen).toEqual([[fs.statSync(place).ino, ['a']]]);
  sync.mockRejectedValue(Object.assign(new Error('i/o error'), { code: 'EIO', syscall: 'fsync' }));
  await expect(io.saveNpy(`${place}/a`, [2])).rejects.toThrow(/EIO/);
});

test('where syncing is forbidden, as by the permission model of Node 24', async () => {
  const methods = await handleMethods();
  const denied = Object.assign(new Error('disabled'), { code: 'ERR_ACCESS_DENIED' });
  for (const name of ['sync', 'datasync']) vi.spyOn(methods, name).mockRejectedValue(denied);
  const path = scratch();
  await io.saveNpy(path, [1]);
  const writer = await io.createNpy(path);
  await Promise.all([writer.append([2]), writer.flush(), writer.close()]);
  expect(await read(path)).toEqual([2]);
});

test.each(['*', 'the file'])("under this Node's permission model, with writes to %s", async (allowed) => {
  const path = scratch('old');
  fs.chmodSync(path, 0o640);
  const { mode } = fs.statSync(path);
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const flags = [flag, '--allow-fs-read=*', `--allow-fs-write=${allowed === '*' ? '*' : path}`];
  run(process.execPath, [...flags, ...program('await io.saveNpy(path, [1])', path)]);
  expect([await read(path), fs.statSync(path).mode]).toEqual([[1], mode]);
});

// The search service, run as a user runs it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import * as io from 'ndshare/io';
import { afterAll, beforeAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'ndshare-words-'));
const [vectors, saved] = ['vectors.txt', 'words.npz'].map((name) => join(folder, name));
let [service, port] = [];

beforeAll(async () => {
  writeFileSync(vectors, 'king 1.0 0.1\nqueen 0.9 0.3\n" 0.1 1.0\n# -1.0 0.5\n1990 -0.5 -0.5\n');
  const command = ['--import', 'tsx', 'examples/word-search.ts', vectors, '--port', '0', '--save', saved];
  service = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  [, port] = /Serving 5 words at http:\/\/127\.0\.0\.1:(\d+)/.exec(`${await once(service.stdout, 'data')}`);
}, 60_000);

afterAll(() => {
  service.kill();
  rmSync(folder, { recursive: true });
});

async function ask(method, path, body = undefined, headers = {}) {
  const sent = request({
    host: '127.0.0.1',
    port,
    method,
    path,
    headers: { 'content-type': 'application/json', ...headers },
  });
  const [response] = await once(sent.end(typeof body === 'string' ? body : JSON.stringify(body)), 'response');
  return [response.statusCode, await json(response)];
}

const words = async (...args) => (await ask(...args))[1].map(({ word }) => word);

test('finds similar words, for many callers at once', async () => {
  const found = await Promise.all([1, 2, 3].map((k) => words('GET', `/similar?word=king&k=${k}&recall=0.9`)));
  expect(found).toEqual([['king'], ['king', 'queen'], ['king', 'queen', '"']]);
  expect(await words('POST', '/search', { vector: [1, 0], among: ['1990', '#', 'none'] })).toEqual([
    '1990',
    '#',
  ]);
});

test.each([
  [404, "there is no word 'prince'", 'GET', '/similar?word=prince'],
  [404, 'the routes are', 'GET', '/'],
  [400, 'k must be a whole number up to 100', 'GET', '/similar?word=king&k=1e9'],
  [400, 'recall is 2', 'GET', '/similar?word=king&recall=2'],
  [400, 'a list of 2 numbers', 'POST', '/search', { vector: [1, null] }],
  [400, 'JSON', 'POST', '/search', '{'],
  [413, 'over 65536 bytes', 'POST', '/search', ' '.repeat(70_000)],
  [415, 'application/json', 'PUT', '/words', '{}', { 'content-type': 'text/plain' }],
  [403, 'localhost', 'GET', '/similar?word=king', undefined, { host: 'other.example' }],
])('answers %i: %s', async (status, message, ...args) => {
  expect(await ask(...args)).toEqual([status, { error: expect.stringContaining(message) }]);
});

test('takes changes, and saves them when it is stopped', async ({ skip }) => {
  expect(await ask('PUT', '/words', { word: 'prince', vector: [1, 0.11] })).toEqual([200, { size: 6 }]);
  expect(await ask('DELETE', '/words?word=queen')).toEqual([200, { removed: 1 }]);
  expect(await words('GET', '/similar?word=king&k=3')).toEqual(['king', 'prince', '"']);
  skip(process.platform === 'win32', 'a process cannot catch its kill there');
  service.kill('SIGTERM');
  expect(await once(service, 'exit')).toEqual([0, null]);
  expect((await io.loadIndex(saved)).ids()).toEqual(['king', '"', '#', '1990', 'prince']);
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { describe, expect, test } from 'vitest';
import { fixture, scratch } from '../io/scratch.js';
import { naiveKnn } from '../neighbors/naive.js';
import { plain } from './samples.js';

const VERSION_1 = fixture('index/version-1.npz');

/** Whole numbers, so that no function whose last bit may vary has a part in them. */
const rowsOf = (count, seed) => nd.rng(seed).integers(-99, 99, [count, 8]).astype('float32');
const idOf = (row) => ['', 'a "word"\n', '\ud800', 'naïve', -0.5, '7'][row] ?? row;

/** The history of the index that the fixture holds. */
function made() {
  const index = new nd.VectorIndex({ dimensions: 8, metric: 'cosine' });
  index.add(rowsOf(40, 1), { ids: Array.from({ length: 40 }, (_, row) => idOf(row)) });
  index.train({ partitions: 4 });
  index.remove([10, 20]);
  index.add(rowsOf(2, 2));
  return index;
}

async function savedBytes(index) {
  const path = scratch();
  await io.saveIndex(path, index);
  return readFileSync(path);
}

test('a file of version 1 opens whole', async () => {
  const index = await io.loadIndex(VERSION_1);
  const kept = Array.from({ length: 40 }, (_, row) => row).filter((row) => row !== 10 && row !== 20);
  const ids = [...kept.map(idOf), 0, 1];
  const rows = [...nd.take(rowsOf(40, 1), kept, { axis: 0 }).toArray(), ...rowsOf(2, 2).toArray()];
  expect([index.metric, index.dtype, index.partitions, index.ids()]).toEqual(['cosine', 'float32', 4, ids]);
  expect(ids.map((id) => index.get(id).toArray())).toEqual(rows);
  const queries = rowsOf(5, 3);
  const { indices, distances } = naiveKnn(rows, queries.toArray(), 6, 'cosine');
  expect(plain(index.search(queries, { k: 6 }))).toEqual({
    ids: indices.map((found) => found.map((row) => ids[row])),
    distances,
  });
  expect(index.add(queries.slice(0))).toEqual([2]);
});

test('every back end writes the same bytes, also after loading them', async () => {
  expect(await savedBytes(made())).toEqual(readFileSync(VERSION_1));
  expect(await savedBytes(await io.loadIndex(VERSION_1))).toEqual(readFileSync(VERSION_1));
});

test('of saves to one path that overlap, the last call wins', async () => {
  const [index, path] = [new nd.VectorIndex({ dimensions: 64 }), scratch()];
  const ids = index.add(nd.zeros([30_000, 64]));
  const first = io.saveIndex(path, index);
  index.remove(ids.slice(1));
  await Promise.all([first, io.saveIndex(path, index)]);
  expect((await io.loadIndex(path)).size).toBe(1);
});

test('any strings come back as ids', async () => {
  const word = fc.string({ unit: fc.constantFrom('a', ',', '"', '\\', '\n', 'é'), maxLength: 2 });
  const plainWord = fc.constantFrom('', ',', ',,', 'a', 'a,', ',a');
  const property = fc.asyncProperty(
    fc.oneof(fc.uniqueArray(word), fc.uniqueArray(plainWord)),
    async (ids) => {
      const index = new nd.VectorIndex({ dimensions: 1 });
      index.add(nd.zeros([ids.length, 1]), { ids });
      expect((await io.loadIndex(scratch(await savedBytes(index)))).ids()).toEqual(ids);
    },
  );
  await fc.assert(property, {
    seed: 1,
    numRuns: 20,
    unbiased: true,
    examples: [[['a', ',', 'b']], [[',', '']], [[',']]],
  });
});

test('an index of many ids, and an emptied one, come back', async () => {
  const index = new nd.VectorIndex({ dimensions: 1, dtype: 'uint8' });
  const ids = index.add(nd.rng(1).integers(0, 256, [5000, 1]), {
    ids: Array.from({ length: 5000 }, (_, i) => (i % 2 ? i : `${i},`)),
  });
  expect((await io.loadIndex(scratch(await savedBytes(index)))).ids()).toEqual(ids);
  index.remove(ids.slice(50));
  index.train({ partitions: 2 });
  index.remove(ids);
  const emptied = await io.loadIndex(scratch(await savedBytes(index)));
  emptied.add([[3], [1]]);
  expect(emptied.search([0], { k: 5, recall: 0.9 }).ids).toEqual([[1, 0]]);
});

describe('loadIndex refuses', () => {
  const bytes = readFileSync(VERSION_1);
  const text = (words) => nd.array(Buffer.from(words));

  /** The fixture, with some arrays in place of its own. */
  async function altered(changes) {
    const names = [
      'format_version',
      'next_id',
      'rows',
      'ids',
      'centres',
      'labels',
      'recall_ranks',
      'recall_age',
    ];
    const arrays = { ...(await io.loadNpz(VERSION_1, { names })), metric: text('cosine') };
    const path = scratch();
    await io.saveNpz(
      path,
      Object.fromEntries(Object.entries({ ...arrays, ...changes(arrays) }).filter(([, array]) => array)),
    );
    return path;
  }

  test.each([
    [
      () => ({ format_version: nd.array(2n), rows: undefined }),
      'format version 2, but this ndshare reads up to 1; upgrade ndshare',
    ],
    [() => ({ format_version: undefined }), 'this is not a saved index'],
    [() => ({ metric: text('hamming') }), "damaged (metric is 'hamming')"],
    [({ rows }) => ({ rows: rows.slice('1:') }), 'ids is not a list of 39 strings and numbers'],
    [
      ({ rows }) => ({ rows: nd.where(nd.arange(320).reshape(40, 8).equal(75), NaN, rows) }),
      'rows has NaN at row 9, column 3',
    ],
    [() => ({ ids: text(`[${Array(40).fill(1)}]`) }), 'two rows have the same id'],
    [() => ({ ids: text(`[${Array(40).fill('[]')}]`) }), 'ids is not a list'],
    [({ labels }) => ({ labels: labels.add(4) }), 'with 4 partitions'],
    [() => ({ labels: undefined }), "there is no array 'labels'"],
    [({ centres }) => ({ centres: centres.slice(':, 1:') }), 'centres is float32 of shape [4, 7]'],
  ])('a file whose arrays disagree (%#)', async (changes, message) => {
    await expect(io.loadIndex(await altered(changes))).rejects.toThrow(message);
  });

  test('a file that is cut off or changed, unless it still holds the same', async () => {
    const property = fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, value) => {
      await expect(io.loadIndex(scratch(bytes.subarray(0, at)))).rejects.toThrow(/^loadIndex: .*; /s);
      const changed = Buffer.from(bytes).fill(value, at, at + 1);
      const outcome = await io.loadIndex(scratch(changed)).then(savedBytes, (error) => error.message);
      if (typeof outcome === 'string') expect(outcome).toMatch(/^loadIndex: .*; /s);
      else expect(outcome).toEqual(bytes);
    });
    await fc.assert(property, { seed: 1, numRuns: 25, unbiased: true });
  });
});

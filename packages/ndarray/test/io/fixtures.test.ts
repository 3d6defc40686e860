// Files that NumPy and SciPy wrote, and files that our own writers once wrote: all must open for ever.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as io from 'ndshare/io';
import { describe, expect, test } from 'vitest';
import { loadEntry, readManifest } from '../../../../scripts/numpy-files/manifest.js';
import { fixture, scratch } from './scratch.js';

describe.each(['numpy', 'ndshare'])('files from %s', (source) => {
  test.each(readManifest(fixture(source)))('%s', async (name, entry) => {
    expect(await loadEntry(fixture(`${source}/${name}`), entry)).toEqual(entry.arrays);
  });
});

test('saveNpy writes the bytes that NumPy wrote', async () => {
  const path = scratch();
  await io.saveNpy(path, await io.loadNpy(fixture('numpy/version-1.npy')));
  expect(readFileSync(path)).toEqual(readFileSync(fixture('numpy/version-1.npy')));
});

describe('damage', () => {
  const entries = readManifest(fixture('numpy')).filter(
    ([name, { kind }]) => kind !== 'csv' && name !== 'every-dtype.npz',
  );
  const files = entries.map(([name, entry]) => ({ entry, bytes: readFileSync(fixture(`numpy/${name}`)) }));
  const outcome = (bytes, entry) => {
    const path = scratch(bytes);
    return loadEntry(path, entry).catch((error) => {
      expect(error.message).toMatch(
        new RegExp(`^load\\w+: .*${path.slice(-4).replace(/\W/g, '.')}: .*; `, 's'),
      );
      return 'refused';
    });
  };
  const settings = { seed: 1, numRuns: Number(process.env.DAMAGE_RUNS ?? 250) };

  test('a file that is cut off anywhere is refused', () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(...files), fc.nat(), async ({ bytes, entry }, at) => {
        expect(await outcome(bytes.subarray(0, at % bytes.length), entry)).toBe('refused');
      }),
      settings,
    ));

  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const changed = (bytes, edits) => {
    const copy = Buffer.from(bytes);
    for (const [at, value] of edits) copy[at % copy.length] = value;
    return copy;
  };

  test('a changed archive gives its own values or is refused', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...files.filter(({ entry }) => entry.kind !== 'npy')),
        changes,
        async ({ bytes, entry }, edits) => {
          expect(['refused', entry.arrays]).toContainEqual(await outcome(changed(bytes, edits), entry));
        },
      ),
      settings,
    ));

  // The format has no checksum, so a changed digit is a different, valid file.
  test('a changed .npy is refused, or gives no more than its bytes hold', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...files.filter(({ entry }) => entry.kind === 'npy')),
        changes,
        async ({ bytes, entry }, edits) => {
          const result = await outcome(changed(bytes, edits), entry);
          if (result !== 'refused')
            expect(result.array.hex.length / 2).toBeLessThanOrEqual(2 * (bytes.length - 64));
        },
      ),
      settings,
    ));
});

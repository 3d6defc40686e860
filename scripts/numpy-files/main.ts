// Round-trips every dtype and layout with real NumPy and SciPy, in both directions, and reads
// the files of real h5py and pyarrow:
//
//   npm run check:files
//
// With --fixtures it rewrites the tests' files from NumPy instead. The fixtures from our own
// writers stand for files that users have saved, so a run adds to them and never replaces one.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { DTYPE_NAMES } from '../../packages/ndarray/src/core/dtype.js';
import { pythonWith } from '../python/environment.js';
import { describeAll, described, type Entry, loadEntry, readManifest } from './manifest.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const PEERS = {
  'NumPy and SciPy': { script: 'peer.py', needs: [] },
  h5py: { script: 'hdf5_peer.py', needs: ['h5py'] },
  pyarrow: { script: 'parquet_peer.py', needs: ['pyarrow'] },
};

function python(
  command: string,
  folder: string,
  { script, needs }: { script: string; needs: string[] } = PEERS['NumPy and SciPy'],
): void {
  mkdirSync(folder, { recursive: true });
  const program = process.env.PYTHON ?? pythonWith(['numpy', 'scipy', ...needs]);
  execFileSync(program, ['-B', here(script), command, folder], { stdio: 'inherit' });
}

/** Views of every layout, with values that fill the dtype's width. */
function views(dtype: nd.DType): Record<string, nd.NDArray> {
  const bits = nd.array(
    Array.from({ length: 24 }, (_, i) => BigInt.asIntN(64, BigInt(i) * 0x9e3779b97f4a7c15n)),
  );
  const floats = nd.array([
    0.1,
    -0,
    NaN,
    Infinity,
    1e-40,
    5e-324,
    ...Array.from({ length: 18 }, (_, i) => (-7) ** i / 3),
  ]);
  const cube = (dtype.startsWith('float') ? floats : bits).astype(dtype).reshape([2, 3, 4]);
  const slices = { scalar: '1, 1, 1', empty: '0, :0', vector: '1, 2', matrix: '0', strided: '::-1, :, ::2' };
  const sliced = Object.entries(slices).map(([name, slice]) => [name, cube.slice(slice)]);
  return { cube, fortran: cube.T, permuted: cube.transpose([1, 0, 2]), ...Object.fromEntries(sliced) };
}

async function writeOurs(
  folder: string,
  dtypes: readonly nd.DType[],
  layouts?: readonly string[],
): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const manifest = new Map(existsSync(join(folder, 'manifest.json')) ? readManifest(folder) : []);
  const add = async (
    name: string,
    kind: Entry['kind'],
    arrays: Record<string, nd.NDArray>,
    save: (path: string) => Promise<void>,
  ): Promise<void> => {
    if (manifest.has(name)) return;
    await save(join(folder, name));
    manifest.set(name, { kind, arrays: describeAll(arrays) });
  };
  for (const dtype of dtypes) {
    const arrays = Object.fromEntries(
      Object.entries(views(dtype)).filter(([name]) => layouts?.includes(name) ?? true),
    );
    const { matrix } = views(dtype);
    const sparse = nd.csrFromDense(matrix);
    for (const [name, array] of Object.entries(arrays)) {
      await add(`${dtype}-${name}.npy`, 'npy', { array }, (path) => io.saveNpy(path, array));
    }
    for (const compress of [false, true]) {
      const name = `${dtype}-${compress ? 'deflated' : 'stored'}`;
      const named = { ...arrays, größe: matrix };
      await add(`${name}.npz`, 'npz', named, (path) => io.saveNpz(path, named, { compress }));
      await add(`${name}-sparse.npz`, 'sparse', { array: sparse.toDense() }, (path) =>
        io.saveSparseNpz(path, sparse, { compress }),
      );
    }
    await add(`${dtype}-appended.npy`, 'npy', { array: matrix }, async (path) => {
      const writer = await io.createNpy(path, { dtype, rowShape: [4] });
      await Promise.all([writer.append(matrix.slice(':2')), writer.append(matrix.slice(2)), writer.close()]);
    });
    await add(`${dtype}.csv`, 'csv', { array: matrix }, (path) =>
      io.saveCsv(path, matrix, { columns: ['a', 'b c', '=d', '2020'] }),
    );
  }
  const lines = Array.from(manifest, ([name, entry]) => `${JSON.stringify(name)}: ${JSON.stringify(entry)}`);
  writeFileSync(join(folder, 'manifest.json'), `{\n${lines.join(',\n')}\n}\n`);
}

async function checkTheirs(folder: string): Promise<void> {
  for (const [name, entry] of readManifest(folder)) {
    const path = join(folder, name);
    const found = await loadEntry(path, entry);
    deepStrictEqual(Object.keys(found), Object.keys(entry.arrays), `ndshare found other arrays in ${name}`);
    for (const [dataset, expected] of Object.entries(entry.arrays)) {
      deepStrictEqual(found[dataset], expected, `ndshare read other values from ${dataset} of ${name}`);
      if ((entry.kind !== 'npy' && entry.kind !== 'hdf5') || expected.shape.length === 0) continue;
      const file = await (entry.kind === 'npy' ? io.openNpy(path) : io.openHdf5(path, { dataset }));
      const split = Math.floor(expected.shape[0] / 3);
      const rows = nd.concatenate([await file.rows(0, split), await file.rows(split)]);
      deepStrictEqual(described(rows), expected, `rows() read other values from ${dataset} of ${name}`);
      await file.close();
    }
  }
}

if (process.argv.includes('--fixtures')) {
  const fixtures = here('../../packages/ndarray/test/io/fixtures');
  python('fixtures', join(fixtures, 'numpy'));
  await writeOurs(join(fixtures, 'ndshare'), ['float32'], ['fortran', 'matrix']);
  python('check', join(fixtures, 'ndshare'));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-files-'));
  const ours = join(folder, 'ndshare');
  try {
    for (const [name, peer] of Object.entries(PEERS)) {
      const theirs = join(folder, name);
      python('write', theirs, peer);
      await checkTheirs(theirs);
      const counts = readManifest(theirs).map(([, { arrays }]) => Object.keys(arrays).length);
      const arrays = counts.reduce((sum, count) => sum + count);
      console.log(`ndshare read ${arrays} arrays in ${counts.length} files from ${name}.`);
    }
    await writeOurs(ours, DTYPE_NAMES);
    python('check', ours);
    console.log(`NumPy and SciPy read ${readManifest(ours).length} files from ndshare.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// Folders of files with a manifest.json of their values. The tests read such folders too.
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DType, NDArray } from 'ndshare';
import * as io from 'ndshare/io';

export interface Described {
  readonly dtype: DType;
  readonly shape: readonly number[];
  readonly hex: string;
}

export interface Entry {
  readonly kind: 'npy' | 'npz' | 'sparse' | 'csv' | 'hdf5' | 'parquet';
  readonly arrays: Record<string, Described>;
  /** The strings of a table's text columns. */
  readonly text?: Record<string, string[]>;
}

export function described(array: NDArray): Described {
  const { buffer, byteOffset, byteLength } = array.copy().data;
  return {
    dtype: array.dtype,
    shape: array.shape,
    hex: Buffer.from(buffer, byteOffset, byteLength).toString('hex'),
  };
}

export function describeAll(arrays: Record<string, NDArray>): Entry['arrays'] {
  return Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, described(array)]));
}

export function readManifest(folder: string): [name: string, entry: Entry][] {
  return Object.entries(JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')));
}

/** What our loaders find in a file, in the manifest's form. */
export async function loadEntry(path: string, { kind, arrays, text }: Entry): Promise<Entry['arrays']> {
  if (kind === 'hdf5') {
    const found: Record<string, NDArray> = {};
    for (const dataset of Object.keys(arrays)) found[dataset] = await io.loadHdf5(path, { dataset });
    return describeAll(found);
  }
  if (kind === 'parquet') {
    const table = await io.loadParquet(path, {
      dtype: arrays.array.dtype,
      textColumns: Object.keys(text ?? {}),
    });
    deepStrictEqual(table.text, text, `ndshare read other text from ${path}`);
    return describeAll({ array: table.array });
  }
  if (kind === 'npz') return describeAll(await io.loadNpz(path));
  if (kind === 'sparse') return describeAll({ array: (await io.loadSparseNpz(path)).toDense() });
  if (kind === 'npy') return describeAll({ array: await io.loadNpy(path) });
  return describeAll({ array: (await io.loadCsv(path, { dtype: arrays.array.dtype })).array });
}

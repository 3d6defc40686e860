// Where the results go. A run replaces only what an earlier run wrote and nobody has changed since.
import { createHash } from 'node:crypto';
import { access, constants, lstat, mkdir, readFile, realpath, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { Command } from './command.js';

/** `receipt` is a hidden file with a digest of each of the others. */
export type OutputPaths = Record<'labels' | 'centres' | 'picture' | 'model' | 'receipt', string>;

const results = ({ labels, centres, picture, model }: OutputPaths): string[] => [
  labels,
  centres,
  picture,
  model,
];

/** Where the run that wrote these centres put its model. */
export function modelBeside(centres: string): string | undefined {
  return centres.endsWith('-centres.csv') ? centres.replace(/centres\.csv$/, 'model.json') : undefined;
}

async function digest(path: string): Promise<string> {
  const bytes = await readFile(path);
  return createHash('sha256').update(bytes).digest('hex');
}

async function isFree(paths: OutputPaths, inputs: readonly string[]): Promise<boolean> {
  const written = await readFile(paths.receipt, 'utf8').catch(() => '');
  for (const path of results(paths)) {
    const found = await lstat(path).catch(() => undefined);
    if (!found) continue;
    if (!found.isFile() || inputs.includes(await realpath(path))) return false;
    if (!written.includes(await digest(path))) return false;
  }
  return true;
}

/** Makes the folder, before the work starts. Names get a number if the plain ones are taken. */
export async function choosePaths({ file, centres, out }: Command): Promise<OutputPaths> {
  try {
    await mkdir(out, { recursive: true });
    await access(out, constants.W_OK);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new Error(`cannot write in the folder ${out} (${code}); choose another with --out`, { cause });
  }
  const inputs = await Promise.all([file, centres].flatMap((path) => (path ? [realpath(path)] : [])));
  const name = file ? parse(file.replace(/\.gz$/i, '')).name : 'postal-codes';
  for (let number = 1; ; number++) {
    const stem = number === 1 ? name : `${name}-${number}`;
    const paths = {
      labels: join(out, `${stem}-labels.csv`),
      centres: join(out, `${stem}-centres.csv`),
      picture: join(out, `${stem}-clusters.svg`),
      model: join(out, `${stem}-model.json`),
      receipt: join(out, `.${stem}.ndshare-receipt`),
    };
    if (await isFree(paths, inputs)) return paths;
  }
}

export async function writeReceipt(paths: OutputPaths): Promise<void> {
  const digests = await Promise.all(results(paths).map(digest));
  await writeFile(paths.receipt, `${digests.join('\n')}\n`);
}

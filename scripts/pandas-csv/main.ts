// Reads what pandas' to_csv writes, over its common options:
//
//   npm run check:pandas
//
// Told how a file was written, the reader must give the same values and no note. Told nothing, it
// must give the same values, or a note, or an error that names an option.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import * as io from 'ndshare/io';
import { pythonWith } from '../python/environment.js';

interface Case {
  readonly name: string;
  readonly options: io.LoadCsvOptions;
  readonly texts: string[][];
}

/** How the file fares with no options. Throws if it is misread. */
async function check(stem: string, { options, texts }: Case): Promise<'right' | 'noted' | 'asked'> {
  const values = (await io.loadNpy(`${stem}.npy`)).toArray();
  const told = await io.loadCsv(`${stem}.csv`, { ...options, emptyRows: 'keep', strict: true });
  if (!isDeepStrictEqual([told.array.toArray(), Object.values(told.text)], [values, texts])) {
    throw new Error('misread with its options');
  }
  const guessed = await io.loadCsv(`${stem}.csv`).catch((error: Error) => {
    if (!/the \w+ option/.test(error.message)) throw error;
  });
  if (!guessed) return 'asked';
  if (isDeepStrictEqual(guessed.array.toArray(), values)) return 'right';
  if (guessed.notes.length > 0) return 'noted';
  throw new Error('misread with no options, and no note');
}

const folder = mkdtempSync(join(tmpdir(), 'ndshare-pandas-'));
try {
  const script = fileURLToPath(new URL('write.py', import.meta.url));
  execFileSync(process.env.PYTHON ?? pythonWith(['numpy', 'pandas']), [script, folder], { stdio: 'inherit' });
  const cases: Case[] = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  const counts = { right: 0, noted: 0, asked: 0, failed: 0 };
  for (const [i, entry] of cases.entries()) {
    const outcome = await check(join(folder, `${i}`), entry).catch((error: Error) => {
      console.error(`${entry.name}: ${error.message}`);
      return 'failed' as const;
    });
    counts[outcome]++;
  }
  console.log(
    `With no options: ${counts.right} right, ${counts.noted} with a note, ${counts.asked} asked about.`,
  );
  console.log(`${cases.length - counts.failed} passed, ${counts.failed} failed`);
  process.exitCode = Number(counts.failed > 0);
} finally {
  rmSync(folder, { recursive: true });
}

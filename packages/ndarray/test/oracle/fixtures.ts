import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from './replay.js';

/** Each area's cases: the committed ones, or the fresh set that `npm run oracle` drew. */
export function readFixtures(): [area: string, cases: Case[]][] {
  const folder = process.env.ORACLE_FIXTURES ?? join(import.meta.dirname, 'fixtures');
  return readdirSync(folder).map((file) => {
    const lines = readFileSync(join(folder, file), 'utf8').trim().split('\n');
    return [file.replace('.jsonl', ''), lines.map((line) => JSON.parse(line))];
  });
}

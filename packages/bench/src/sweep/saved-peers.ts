// The peers' figures for each cell, kept so that tuning need not run the peers again.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CACHE } from '../harness/cache.js';
import type { Result } from '../peers/contest.js';
import type { Shape } from './shapes.js';

type Saved = Pick<Result, 'peers' | 'others'>;

function pathOf(shape: Shape, workers: number): string {
  const hash = createHash('sha256')
    .update(JSON.stringify([shape, workers]))
    .digest('hex');
  return join(CACHE, 'sweep-peers', `${hash.slice(0, 16)}.json`);
}

export function savePeers(shape: Shape, workers: number, { peers, others }: Saved): void {
  const path = pathOf(shape, workers);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify({ peers, others }));
}

export function loadPeers(shape: Shape, workers: number): Saved | undefined {
  const path = pathOf(shape, workers);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

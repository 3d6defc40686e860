// Runs the repository's Python: `tsx scripts/python/run.ts package[,package...] arguments...`
import { spawnSync } from 'node:child_process';
import { pythonWith } from './environment.js';

const [packages, ...args] = process.argv.slice(2);
try {
  process.exitCode = spawnSync(pythonWith(packages.split(',')), args, { stdio: 'inherit' }).status ?? 1;
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}

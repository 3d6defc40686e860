import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

export const GENERATED = 'packages/ndarray/src/generated';

/** Every file below a folder, in a fixed order. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();
}

export function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** What brings `output` up to date; nothing if it exists and was made from the same input files and settings. */
export function pendingStage(
  output: string,
  inputs: string[],
  make: () => Promise<unknown>,
  settings = '',
): (() => Promise<void>) | undefined {
  const hash = createHash('sha256').update(settings);
  for (const input of inputs) hash.update(input).update(readFileSync(input));
  const digest = hash.digest('hex');
  const stamp = join('build/stamps', output.replace(/\W/g, '-'));
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return undefined;
  return async () => {
    mkdirSync(dirname(output), { recursive: true });
    write(stamp, '');
    await make();
    write(stamp, digest);
  };
}

/** Runs `make` unless `output` is up to date. */
export async function stage(...args: Parameters<typeof pendingStage>): Promise<void> {
  await pendingStage(...args)?.();
}

/** Runs a program, and fails with everything it printed. */
export async function run(program: string, args: string[]): Promise<void> {
  try {
    await promisify(execFile)(program, args);
  } catch (error) {
    const { message, stdout = '' } = error as Error & { stdout?: string };
    throw new Error(`${message}${stdout}`);
  }
}

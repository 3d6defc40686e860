// Plain JavaScript, as it also runs before anything is installed.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

export const GENERATED = 'packages/ndarray/src/generated';
/** It gives the tools' versions, so it is an input of what they make. */
export const LOCK = 'pnpm-lock.yaml';

/**
 * Every file below a folder, in a fixed order.
 * @param {string} folder
 * @returns {string[]}
 */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();
}

/**
 * @param {string} path
 * @param {string} content
 * @returns {void}
 */
export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/**
 * @param {string[]} files
 * @param {string} settings
 * @returns {string}
 */
function digestOf(files, settings) {
  const hash = createHash('sha256').update(settings);
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * What brings `output` up to date; nothing if it exists and was made from the same input files and settings.
 * @param {string} output
 * @param {string[]} inputs
 * @param {() => Promise<unknown>} make
 * @param {string} [settings]
 * @param {() => string[]} [products] Lists further files that `make` writes, which must be as it left them.
 * @returns {(() => Promise<void>) | undefined}
 */
export function pendingStage(output, inputs, make, settings = '', products) {
  const digest = digestOf(inputs, settings);
  const state = () => (products ? digestOf(products().filter(existsSync), digest) : digest);
  const stamp = join('build/stamps', output.replace(/\W/g, '-'));
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === state()) return undefined;
  return async () => {
    mkdirSync(dirname(output), { recursive: true });
    write(stamp, '');
    await make();
    write(stamp, state());
  };
}

/**
 * Runs `make` unless `output` is up to date.
 * @param {Parameters<typeof pendingStage>} args
 * @returns {Promise<void>}
 */
export async function stage(...args) {
  await pendingStage(...args)?.();
}

/**
 * Runs a program, and fails with everything it printed.
 * @param {string} program
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export async function run(program, args) {
  try {
    await promisify(execFile)(program, args);
  } catch (error) {
    const { message, stdout = '' } = /** @type {Error & { stdout?: string }} */ (error);
    throw new Error(`${message}${stdout}`);
  }
}

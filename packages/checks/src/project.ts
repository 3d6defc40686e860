// A user's project in an empty folder outside the repository.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { withoutShell } from '../../../scripts/npm.js';
import { ROOT } from './package.js';
import { programOf } from './tools.js';

/** A program that is still running after this long has failed to exit. */
const EXIT_MS = 60_000;
const INSTALL_MS = 540_000;

/** The user's environment, less what npm, vitest and this repository's settings add. */
const CLEAN_ENV: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|VITEST|NODE_(ENV|PATH)$|NDSHARE_)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  // No tool reports its use or looks for updates.
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  npm_config_update_notifier: 'false',
};

export class Project {
  /** Its real path, by which Node loads modules and checks permissions. On macOS it lies behind a link. */
  readonly folder: string = realpathSync.native(mkdtempSync(join(tmpdir(), 'ndshare-user-')));

  /** It starts with the programs of consumer/, as TypeScript and as JavaScript. */
  constructor() {
    const consumer = join(import.meta.dirname, 'consumer');
    this.write('package.json', JSON.stringify({ private: true, type: 'module' }));
    cpSync(consumer, this.folder, { recursive: true });
    buildSync({ entryPoints: [join(consumer, '*.ts')], outdir: this.folder, logLevel: 'error' });
  }

  path(file: string): string {
    return join(this.folder, file);
  }

  /** The program of a package that is installed here. */
  tool(name: string): string {
    return programOf(this.folder, name);
  }

  write(file: string, content: string): void {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), content);
  }

  /** What a program prints. Throws, with all its output, if it fails or does not exit. */
  async run(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
    const timeout = /^np[mx]$/.test(program) ? INSTALL_MS : EXIT_MS;
    try {
      const options = { cwd: this.folder, env: { ...CLEAN_ENV, ...env }, timeout };
      return (await promisify(execFile)(...withoutShell(program, args), options)).stdout.trim();
    } catch (error) {
      const { message, stdout, killed } = error as Error & { stdout: string; killed: boolean };
      throw new Error(`${killed ? `It did not exit in ${timeout} ms. ` : ''}${message}${stdout}`);
    }
  }

  /** Packs the repository's package into this folder, and gives the tarball's path. */
  async pack(): Promise<string> {
    const printed = await this.run('npm', ['pack', '--silent', ROOT]);
    return this.path(printed.split('\n').at(-1) as string);
  }

  async install(args: string[], env?: NodeJS.ProcessEnv): Promise<void> {
    await this.run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...args], env);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

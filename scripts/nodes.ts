import { execFile } from 'node:child_process';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { withoutShell } from './npm.js';

/** The program of a Node version such as '24' or '20.11.0'. npm fetches it once, into its own cache. */
export async function nodeOfVersion(version: string): Promise<string> {
  const args = ['--yes', '--prefer-offline', `node@${version}`, '-p', 'process.version + process.execPath'];
  const env = { ...process.env, npm_config_update_notifier: 'false' };
  const { stdout } = await promisify(execFile)(...withoutShell('npx', args), { cwd: tmpdir(), env });
  const [, found, program] = /^v([\d.]+)(.+)$/m.exec(stdout) ?? [];
  if (!`${found}.`.startsWith(`${version}.`)) throw new Error(`npx ran Node ${found}, not ${version}`);
  return program;
}

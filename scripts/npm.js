// Plain JavaScript, as it also runs before anything is installed.
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/**
 * The program and arguments that start a command without a shell. On Windows `npm` and `npx` are batch
 * files, which only a shell runs, so Node is given their scripts. Other commands stay as they are.
 * @param {string} program
 * @param {readonly string[]} args
 * @returns {[program: string, args: string[]]}
 */
export function withoutShell(program, args) {
  const { npm_execpath: running, PATH = '' } = process.env;
  // The npm that started this process, or else one that lies beside its batch file.
  const folders = [
    ...(running ? [dirname(running)] : []),
    ...[...PATH.split(delimiter).filter(Boolean), dirname(process.execPath)].map((folder) =>
      join(folder, 'node_modules/npm/bin'),
    ),
  ];
  const script =
    /^np[mx]$/.test(program) && folders.map((folder) => join(folder, `${program}-cli.js`)).find(existsSync);
  return script ? [process.execPath, [script, ...args]] : [program, [...args]];
}

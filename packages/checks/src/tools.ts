import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MANIFEST } from './package.js';

/** Large tools, which only the check that needs one installs. */
const VERSIONS: Record<string, string> = {
  '@vercel/nft': '1.11.23',
  bun: '1.5.0',
  deno: '2.9.6',
  jest: '30.5.2',
  next: '16.5.2',
  react: '19.3.1',
  'react-dom': '19.3.1',
  webpack: '5.114.1',
  'webpack-cli': '7.3.1',
};

/** A package at the version that the checks use, as `npm install` takes it. */
export const pinned = (name: string): string => `${name}@${VERSIONS[name] ?? MANIFEST.devDependencies[name]}`;

/** The first program of a package in `project`. What .bin has for it on Windows only a shell runs. */
export function programOf(project: string, name: string): string {
  const folder = join(project, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, typeof bin === 'string' ? bin : Object.values<string>(bin)[0]);
}

// Installs the tools and then runs build.ts, which takes the flags. With nothing to do it starts no other
// Node. Plain JavaScript, as tsx is among the tools.
import { install } from './build/install.js';

try {
  await install(process.argv.includes('--example'));
} catch (error) {
  console.error(`ndshare: ${/** @type {Error} */ (error).message}`);
  process.exit(1);
}
(await import('tsx/esm/api')).register();
await import(new URL('build.ts', import.meta.url).href);

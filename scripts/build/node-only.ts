import type { Metafile } from 'esbuild';
import { write } from './stage.js';

const ADVICE = {
  io: 'fetch the bytes and pass a typed array to asarray',
  workers: "call the functions of 'ndshare' directly, or from a Web Worker of your own",
  distributed: 'call it from your server',
};

/** What browsers get for the entries that need Node: the same names, each of which throws. */
export function writeBrowserEntries({ outputs }: Metafile): void {
  for (const [entry, advice] of Object.entries(ADVICE)) {
    const functions = outputs[`dist/${entry}.js`].exports.map((name) => {
      const message = `${name}: ndshare/${entry} is for Node; in a browser, ${advice}`;
      return `export function ${name}() {\n  throw new Error(${JSON.stringify(message)});\n}\n`;
    });
    write(`dist/${entry}.browser.js`, functions.join(''));
  }
}

// Builds dist/. Each stage is skipped while its inputs are unchanged.
//   --this-processor  compiles the addon for one instruction set instead of all
//   --no-addon        leaves the addon as it is
//   --example         builds what `npm start` runs, and leaves the declarations as they are
import { parseArgs } from 'node:util';
import { bundle, bundleExample, emitTypes } from './build/bundle.js';
import { generateConstants } from './build/constants.js';
import { generateLoops, generateVectorMath } from './build/generate.js';
import { compileNative } from './build/native.js';
import { compileWasm } from './build/wasm.js';

const flag = { type: 'boolean', default: false } as const;
const { values } = parseArgs({ options: { 'this-processor': flag, 'no-addon': flag, example: flag } });

async function buildScripts(): Promise<void> {
  await Promise.all([generateLoops(), compileWasm()]);
  await Promise.all([bundle(), values.example ? bundleExample() : emitTypes()]);
}

await generateConstants();
generateVectorMath();
await Promise.all([values['no-addon'] || compileNative(values['this-processor']), buildScripts()]);

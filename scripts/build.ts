// Builds dist/. Each stage is skipped while its inputs are unchanged.
// --this-processor compiles the addon for one instruction set instead of all.
import { parseArgs } from 'node:util';
import { bundle, emitTypes } from './build/bundle.js';
import { generateConstants } from './build/constants.js';
import { generateLoops } from './build/generate.js';
import { compileNative } from './build/native.js';
import { compileWasm } from './build/wasm.js';

const { values } = parseArgs({ options: { 'this-processor': { type: 'boolean', default: false } } });

async function buildScripts(): Promise<void> {
  await generateLoops();
  await compileWasm();
  await Promise.all([bundle(), emitTypes()]);
}

await generateConstants();
await Promise.all([compileNative(values['this-processor']), buildScripts()]);

// Builds dist/. Each stage is skipped while its inputs are unchanged.
import { bundle, emitTypes } from './build/bundle.js';
import { generateLoops } from './build/generate.js';
import { compileNative } from './build/native.js';
import { compileWasm } from './build/wasm.js';

await generateLoops();
await Promise.all([compileNative(), compileWasm()]);
await Promise.all([bundle(), emitTypes()]);

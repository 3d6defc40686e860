import { binary } from '../../generated/wasm-postings.js';
import { WORKSPACE_WORDS } from '../constants/postings.js';
import { type CompiledPostings, type PostingKernels, workspaceAt } from '../postings-contract.js';
import { FULL_SHARE } from '../tuning.js';
import { WasmScratch } from './scratch.js';

export function wasmPostings(): PostingKernels {
  const scratch = new WasmScratch<CompiledPostings<number>>(binary);
  const { addPostings: add, collectScores: collect } = scratch.exports;
  return {
    open: (block, height) => {
      scratch.reset();
      const workspace = scratch.reserve(4 * WORKSPACE_WORDS);
      const address = scratch.put(block);
      return {
        ...workspaceAt(scratch.buffer, workspace),
        add: (termCount, overlap, fresh) => add(workspace, height, address, termCount, +overlap, +fresh),
        collect: (from, floor) => collect(workspace, height, from, floor),
      };
    },
    fullShare: FULL_SHARE.wasm,
  };
}

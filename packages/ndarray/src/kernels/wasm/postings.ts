import { binary } from '../../generated/wasm-postings.js';
import { type PostingKernels, WORKSPACE_WORDS, workspaceAt } from '../postings-contract.js';
import { WasmScratch } from './scratch.js';

interface Exports {
  add(
    workspace: number,
    height: number,
    block: number,
    termCount: number,
    overlap: number,
    fresh: number,
  ): void;
  collect(workspace: number, height: number, from: number, floor: number): number;
}

export function wasmPostings(): PostingKernels {
  const scratch = new WasmScratch<Exports>(binary);
  const { add, collect } = scratch.exports;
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
    fullShare: 1 / 6,
  };
}

import { type PostingKernels, WORKSPACE_WORDS, workspaceAt } from '../postings-contract.js';
import type { Addon } from './addon.js';

interface PostingAddon extends Addon {
  addPostings(
    workspace: Int32Array,
    height: number,
    block: Int32Array,
    termCount: number,
    overlap: number,
    fresh: number,
  ): void;
  collectScores(workspace: Int32Array, height: number, from: number, floor: number): number;
  wordsToCacheLine(words: Int32Array): number;
}

export function nativePostings(addon: Addon): PostingKernels {
  const { addPostings, collectScores, wordsToCacheLine } = addon as PostingAddon;
  const padded = new Int32Array(WORKSPACE_WORDS + 16);
  const words = padded.subarray(wordsToCacheLine(padded));
  const workspace = workspaceAt(words.buffer, words.byteOffset);
  return {
    open: (block, height) => ({
      ...workspace,
      add: (termCount, overlap, fresh) => addPostings(words, height, block, termCount, +overlap, +fresh),
      collect: (from, floor) => collectScores(words, height, from, floor),
    }),
    fullShare: 1 / 8,
  };
}

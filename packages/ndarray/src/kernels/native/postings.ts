import { WORKSPACE_WORDS } from '../constants/postings.js';
import { type CompiledPostings, type PostingKernels, workspaceAt } from '../postings-contract.js';
import { FULL_SHARE } from '../tuning.js';
import type { Addon } from './addon.js';

interface PostingAddon extends Addon, CompiledPostings<Int32Array> {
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
    fullShare: FULL_SHARE.native,
  };
}

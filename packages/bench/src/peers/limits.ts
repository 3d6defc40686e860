import { bytesIn, type Problem } from './problem.js';

export const MAX_STALL_MS = 50;

/** What a call may add beyond its inputs and outputs. */
export const allowedBytes = (problem: Problem, workers: number): number => bytesIn(problem) + workers * 64e6;

/** The longest that the pool may take over what the calling thread does in `inlineMs`. */
export const allowedPoolMs = (inlineMs: number): number => 1.15 * inlineMs + 1;

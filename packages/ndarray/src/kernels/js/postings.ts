import * as P from '../constants/postings.js';
import { type OpenBlock, type PostingKernels, type Workspace, workspaceAt } from '../postings-contract.js';
import { FULL_SHARE } from '../tuning.js';

function overlapOf(weight: number, value: number): number {
  return weight > 0 ? Math.max(0, Math.min(weight, value)) : Math.max(0, Math.min(-weight, -value));
}

class JsBlock implements OpenBlock {
  declare readonly terms: Int32Array;
  declare readonly weights: Float32Array;
  declare readonly scores: Float32Array;
  declare readonly found: Int32Array;
  private readonly values: Float32Array;
  private readonly rows: Uint16Array;

  constructor(
    workspace: Workspace,
    { buffer, byteOffset, length }: Int32Array,
    private readonly height: number,
  ) {
    Object.assign(this, workspace);
    this.values = new Float32Array(buffer, byteOffset, length);
    this.rows = new Uint16Array(buffer, byteOffset, 2 * length);
  }

  add(termCount: number, overlap: boolean, fresh: boolean): void {
    const { terms, weights, scores, values, rows, height } = this;
    if (fresh) for (let i = 0; i < height; i++) scores[i] = values[i];
    for (let term = 0; term < P.TERM_WORDS * termCount; term += P.TERM_WORDS) {
      const start = terms[term + P.TERM_START];
      const count = terms[term + P.TERM_COUNT];
      const weight = weights[term + P.TERM_WEIGHT];
      const list = 2 * (start + count);
      if (count === height) {
        if (overlap) for (let i = 0; i < count; i++) scores[i] += overlapOf(weight, values[start + i]);
        else for (let i = 0; i < count; i++) scores[i] += weight * values[start + i];
      } else if (overlap) {
        for (let i = 0; i < count; i++) scores[rows[list + i]] += overlapOf(weight, values[start + i]);
      } else for (let i = 0; i < count; i++) scores[rows[list + i]] += weight * values[start + i];
    }
  }

  collect(from: number, floor: number): number {
    const { scores, found, height } = this;
    let count = 0;
    for (let group = from; group < height && count < P.ENOUGH_FOUND; group += P.ROW_GROUP) {
      for (let row = group; row < group + P.ROW_GROUP; row++) if (scores[row] >= floor) found[count++] = row;
    }
    return count;
  }
}

export function jsPostings(): PostingKernels {
  const workspace = workspaceAt(new ArrayBuffer(4 * P.WORKSPACE_WORDS), 0);
  return { open: (block, height) => new JsBlock(workspace, block, height), fullShare: FULL_SHARE.js };
}

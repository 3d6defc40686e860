// Sorts each row's columns and sums the entries that share one.
import type { DType } from '../core/dtype.js';
import { allocate } from '../core/storage.js';
import { type CsrParts, gather } from './parts.js';

function ascends(indices: Int32Array, start: number, end: number): boolean {
  for (let p = start + 1; p < end; p++) if (indices[p] <= indices[p - 1]) return false;
  return true;
}

/** Each entry as two words, position then column, sorted within rows as little-endian 64-bit keys. */
function sortedPairs({ indices, indptr }: CsrParts): Int32Array {
  const keys = new BigUint64Array(indices.length);
  const pairs = new Int32Array(keys.buffer);
  for (let p = 0; p < indices.length; p++) {
    pairs[2 * p] = p;
    pairs[2 * p + 1] = indices[p];
  }
  for (let row = 0; row + 1 < indptr.length; row++) {
    if (!ascends(indices, indptr[row], indptr[row + 1])) keys.subarray(indptr[row], indptr[row + 1]).sort();
  }
  return pairs;
}

/** `parts` itself if its columns already ascend, and otherwise a copy in which they do. */
export function canonical<D extends DType>(parts: CsrParts<D>): CsrParts<D> {
  const { dtype, shape } = parts;
  let row = 0;
  while (row < shape[0] && ascends(parts.indices, parts.indptr[row], parts.indptr[row + 1])) row++;
  if (row === shape[0]) return parts;

  const pairs = sortedPairs(parts);
  const indptr = allocate('int32', shape[0] + 1);
  // The first entry of each column is listed from the front, and the others from the back.
  const sources = new Int32Array(parts.indices.length);
  const targets = new Int32Array(parts.indices.length);
  let kept = 0;
  let repeats = sources.length;
  for (row = 0; row < shape[0]; row++) {
    for (let start = parts.indptr[row], p = start; p < parts.indptr[row + 1]; p++) {
      if (p > start && pairs[2 * p + 1] === pairs[2 * p - 1]) {
        sources[--repeats] = pairs[2 * p];
        targets[repeats] = kept - 1;
      } else sources[kept++] = pairs[2 * p];
    }
    indptr[row + 1] = kept;
  }
  const firsts = sources.subarray(0, kept);
  const data = gather(dtype, parts.data, firsts);
  const [sums, terms] = [data, parts.data] as Float64Array[];
  for (let i = sources.length - 1; i >= kept; i--) {
    if (dtype === 'bool') sums[targets[i]] |= terms[sources[i]];
    else sums[targets[i]] += terms[sources[i]];
  }
  return { dtype, data, indices: gather('int32', parts.indices, firsts), indptr, shape };
}

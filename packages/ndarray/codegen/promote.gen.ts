// `promoteTypes` as a type, so that the compiler and the run time cannot disagree.
import { DTYPE_NAMES, type DType } from '../src/core/dtype.js';
import { promoteTypes } from '../src/core/promote.js';

/** Where the result is an operand's dtype, the entry says whose, so that a generic `D` stays a `D`. */
function entry(a: DType, b: DType): string {
  const result = promoteTypes(a, b);
  return `${b}: ${result === a ? 'A & ' : ''}${result === b ? 'B & ' : ''}'${result}'`;
}

export default function generate(): string {
  const rows = DTYPE_NAMES.map((a) => `  ${a}: { ${DTYPE_NAMES.map((b) => entry(a, b)).join('; ')} };`);
  return `export interface Promotions<A, B> {\n${rows.join('\n')}\n}`;
}

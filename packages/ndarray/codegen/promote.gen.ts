// `promoteTypes` as a type, so that the compiler and the run time cannot disagree.
import { DTYPE_NAMES } from '../src/core/dtype.js';
import { promoteTypes } from '../src/core/promote.js';

export default function generate(): string {
  const rows = DTYPE_NAMES.map(
    (a) => `  ${a}: { ${DTYPE_NAMES.map((b) => `${b}: '${promoteTypes(a, b)}'`).join('; ')} };`,
  );
  return `export interface Promotions {\n${rows.join('\n')}\n}`;
}

// Single elements for the growing arrays. Each dtype gets its own case, so that each load and
// store only ever sees one typed-array class, however many dtypes a program uses.
import { DTYPE_NAMES, DTYPES, type DType, isBigDType } from '../src/core/dtype.js';

/** A test that the number `v` is stored as it is. */
function fits(dtype: DType): string {
  const { kind, bytes } = DTYPES[dtype];
  const shift = 32 - 8 * bytes;
  const right = kind === 'int' ? '>>' : '>>>';
  return shift ? `(v << ${shift}) ${right} ${shift} === v` : `v ${right} 0 === v`;
}

function cases(dtypes: DType[], body: (dtype: DType) => string): string {
  return dtypes.map((dtype) => `    case ${DTYPE_NAMES.indexOf(dtype)}: ${body(dtype)}`).join('\n');
}

export default function generate(): string {
  const numbers = DTYPE_NAMES.filter((dtype) => dtype !== 'bool' && !isBigDType(dtype));
  const store = (dtype: DType): string =>
    `${DTYPES[dtype].kind === 'float' ? '' : `if (!(${fits(dtype)})) return false; `}data[i] = v; return true;`;
  return `import type { Scalar, TypedArray } from '../core/dtype.js';

/** Stores \`v\` if the dtype, given by its place in DTYPE_NAMES, takes it unchanged. */
export function storeNumber(code: number, data: TypedArray, i: number, v: number): boolean {
  switch (code) {
${cases(numbers, store)}
  }
  return false;
}

export function loadElement(code: number, data: TypedArray, i: number): Scalar {
  switch (code) {
${cases(DTYPE_NAMES, (dtype) => `return data[i]${dtype === 'bool' ? ' !== 0' : ''};`)}
  }
  throw new RangeError(\`no dtype has the code \${code}\`);
}
`;
}

// Reading and writing elements, with separate code for each dtype so that no site sees two typed-array classes.
import { DTYPE_NAMES, DTYPES, type DType, isBigDType } from '../src/core/dtype.js';

const typed = (dtype: DType): string => `(data as ${DTYPES[dtype].Data.name})`;
const read = (dtype: DType): string => `${typed(dtype)}[i]${dtype === 'bool' ? ' !== 0' : ''}`;
const each = (line: (dtype: DType) => string): string => DTYPE_NAMES.map(line).join('\n');
const cases = (body: (dtype: DType) => string): string =>
  DTYPE_NAMES.map((dtype) => `    case '${dtype}': ${body(dtype)}`)
    .reverse()
    .join('\n');

/** The condition under which the JS value `v` is stored as it is. */
function fits(dtype: DType): string {
  const { kind, bytes } = DTYPES[dtype];
  if (kind === 'float') return `typeof v === 'number'`;
  if (kind === 'bool') return `typeof v === 'boolean'`;
  const end = 1n << BigInt(8 * bytes - (kind === 'int' ? 1 : 0));
  const [type, suffix] = isBigDType(dtype) ? ['bigint', 'n'] : ['number', ''];
  return `typeof v === '${type}' && v >= ${kind === 'int' ? -end : 0}${suffix} && v < ${end}${suffix}`;
}

export default function generate(): string {
  return `import type { DType, Scalar, TypedArray } from '../core/dtype.js';

export function load(dtype: DType, data: TypedArray, i: number): Scalar {
  switch (dtype) {\n${cases((dtype) => `return ${read(dtype)};`)}
  }
}

export function store(dtype: DType, data: TypedArray, i: number, value: number | bigint): void {
  switch (dtype) {\n${cases((dtype) => `${typed(dtype)}[i] = value as never; return;`)}
  }
}

/** A JS array of \`n\` elements, \`stride\` apart from position \`i\`. */
export const listers: Record<DType, (data: TypedArray, i: number, stride: number, n: number) => Scalar[]> = {
${each(
  (dtype) => `  ${dtype}: (data, i, stride, n) => {
    const items = new Array<Scalar>(n);
    for (let c = 0; c < n; c++, i += stride) items[c] = ${read(dtype)};
    return items;
  },`,
)}
};

/** Stores items from position \`i\` on, up to the first that needs converting or refusing. Returns how many. */
export const writers: Record<DType, (data: TypedArray, i: number, items: readonly unknown[]) => number> = {
${each(
  (dtype) => `  ${dtype}: (data, i, items) => {
    for (let c = 0; c < items.length; c++) {
      const v = items[c];
      if (${fits(dtype)}) ${typed(dtype)}[i + c] = ${dtype === 'bool' ? '+v' : 'v'};
      else return c;
    }
    return items.length;
  },`,
)}
};`;
}

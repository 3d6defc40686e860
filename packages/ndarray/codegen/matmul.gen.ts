// The JS loops of matrix products, once for each dtype that products are computed in.
import { DTYPES } from '../src/core/dtype.js';
import type { ProductDType } from '../src/kernels/matmul-contract.js';

const MULTIPLY_ADD: Record<ProductDType, (sum: string, x: string, w: string) => string> = {
  int32: (sum, x, w) => `${sum} = (${sum} + Math.imul(${x}, ${w})) | 0;`,
  int64: (sum, x, w) => `${sum} = BigInt.asIntN(64, ${sum} + ${x} * ${w});`,
  float32: (sum, x, w) => `${sum} += ${x} * ${w};`,
  float64: (sum, x, w) => `${sum} += ${x} * ${w};`,
};

/** Eight sums and their six factors fit the sixteen float registers of x64. */
const ROWS = [0, 1];
const COLS = [0, 1, 2, 3];

function loops(dtype: ProductDType): string {
  const Data = DTYPES[dtype].Data.name;
  const zero = dtype === 'int64' ? '0n' : '0';
  const multiplyAdd = MULTIPLY_ADD[dtype];
  const each = (text: (i: number, j: number) => string, separator = ' '): string =>
    ROWS.flatMap((i) => COLS.map((j) => text(i, j))).join(separator);
  return `${dtype}: {
  direct({ m, n, k, add, subtract, c, a, b }: Product): void {
    const y = c.data as ${Data}, x = a.data as ${Data}, w = b.data as ${Data}, s = a.colStride, t = b.rowStride;
    for (let i = 0; i < m; i++) for (let j = 0; j < n; j++) {
      let sum = ${zero}, u = a.offset + i * a.rowStride, v = b.offset + j * b.colStride;
      for (let p = 0; p < k; p++, u += s, v += t) ${multiplyAdd('sum', 'x[u]', 'w[v]')}
      const at = c.offset + i * c.rowStride + j * c.colStride;
      y[at] = add ? (subtract ? y[at] - sum : y[at] + sum) : sum;
    }
  },
  tiles(data: TypedArray, c: number, a: number, b: number, m: number, n: number, k: number): void {
    const s = data as ${Data};
    for (let j = 0; j < n; j += ${COLS.length}) for (let i = 0; i < m; i += ${ROWS.length}) {
      let ${each((i, j) => `s${i}${j} = ${zero}`, ', ')};
      for (let p = 0, u = a + i * k, v = b + j * k; p < k; p++, u += ${ROWS.length}, v += ${COLS.length}) {
        const ${[...ROWS.map((i) => `x${i} = s[u + ${i}]`), ...COLS.map((j) => `w${j} = s[v + ${j}]`)].join(', ')};
        ${each((i, j) => multiplyAdd(`s${i}${j}`, `x${i}`, `w${j}`))}
      }
      ${each((i, j) => `s[c + (i + ${i}) * n + j + ${j}] = s${i}${j};`)}
    }
  } }`;
}

export default function generate(): string {
  return `import type { TypedArray } from '../core/dtype.js';
import type { Product } from '../kernels/matmul-contract.js';

export const TILE_ROWS = ${ROWS.length};
export const TILE_COLS = ${COLS.length};

export const productLoops = {\n${(Object.keys(MULTIPLY_ADD) as ProductDType[]).map(loops).join(',\n')}};`;
}

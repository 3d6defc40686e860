// The JS loops of src/kernels/dots-contract.ts, once for each dtype that products are computed in.
import { DTYPES } from '../src/core/dtype.js';
import { sumsDType } from '../src/kernels/dots-contract.js';
import type { ProductDType } from '../src/kernels/matmul-contract.js';

const TERMS: Record<ProductDType, (sum: string, x: string, w: string) => string> = {
  int32: (sum, x, w) => `(${sum} + Math.imul(${x}, ${w})) | 0`,
  int64: (sum, x, w) => `BigInt.asIntN(64, ${sum} + ${x} * ${w})`,
  float32: (sum, x, w) => `${sum} + ${x} * ${w}`,
  float64: (sum, x, w) => `${sum} + ${x} * ${w}`,
};

/** Goes on from row `i`, `count` rows at a time. Several sums hide the latency of an addition. */
function rows(dtype: ProductDType, count: number): string {
  const each = (text: (r: number) => string): string =>
    Array.from({ length: count }, (_, r) => text(r)).join(' ');
  const at = (r: number): string => `sums.offset + (i + ${r}) * sums.rowStride`;
  return `for (; i + ${count} <= n; i += ${count}) {
      ${each((r) => `let s${r} = add ? y[${at(r)}] : ${dtype === 'int64' ? '0n' : '0'};`)}
      for (let p = 0, u = a.offset + i * f, v = b.offset + i * g; p < k; p++, u += s, v += t) {
        ${each((r) => `s${r} = ${TERMS[dtype](`s${r}`, `x[u + ${r} * f]`, `w[v + ${r} * g]`)};`)}
      }
      ${each((r) => `y[${at(r)}] = s${r};`)}
    }`;
}

function loop(dtype: ProductDType): string {
  const [Data, Sums] = [dtype, sumsDType(dtype)].map((name) => DTYPES[name].Data.name);
  return `  ${dtype}({ n, k, add, sums, a, b }: Dots): void {
    const y = sums.data as ${Sums}, x = a.data as ${Data}, w = b.data as ${Data};
    const { rowStride: f, colStride: s } = a, { rowStride: g, colStride: t } = b;
    let i = 0;
    ${rows(dtype, 4)}
    ${rows(dtype, 1)}
  }`;
}

export default function generate(): string {
  return `import type { Dots } from '../kernels/dots-contract.js';

export const dotLoops = {\n${(Object.keys(TERMS) as ProductDType[]).map(loop).join(',\n')}};`;
}

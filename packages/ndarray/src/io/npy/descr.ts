// NumPy's type strings, such as '<f8'.
import { endianness } from 'node:os';
import { show } from '../../core/checks.js';
import { DTYPE_NAMES, DTYPES, type DType } from '../../core/dtype.js';
import type { Literal } from './literal.js';

/** How a file stores the elements of one of our dtypes. */
export interface Encoding {
  readonly dtype: DType;
  /** Bytes for each element in the file: fewer than the dtype's for float16. */
  readonly itemBytes: number;
  /** Whether the file's byte order is not this machine's. */
  readonly swapped: boolean;
}

const nativeOrder = (): string => (endianness() === 'LE' ? '<' : '>');

function typeCode(dtype: DType): string {
  return `${DTYPES[dtype].kind[0]}${DTYPES[dtype].bytes}`;
}

export function descrOf(dtype: DType): string {
  return `${DTYPES[dtype].bytes === 1 ? '|' : nativeOrder()}${typeCode(dtype)}`;
}

function nameOfUnsupported(code: string): string {
  const bits = 8 * Number(code.slice(1));
  const names: Record<string, string> = {
    O: 'object (pickled Python objects, which are never loaded)',
    c: `complex${bits}`,
    f: `float${bits}`,
    U: 'str',
    S: 'bytes',
    V: 'void',
    M: 'datetime64',
    m: 'timedelta64',
  };
  return names[code[0]] ?? 'unknown';
}

export function encodingOf(where: string, descr: Literal): Encoding {
  if (typeof descr !== 'string') {
    throw new TypeError(
      `${where}: the dtype is structured (named fields), which is not supported; in NumPy, save each field as its own array`,
    );
  }
  const code = descr.replace(/^[<>|=]/, '').replace(/^\?$/, 'b1');
  const dtype = code === 'f2' ? 'float32' : DTYPE_NAMES.find((name) => typeCode(name) === code);
  if (!dtype) {
    throw new TypeError(
      `${where}: the dtype ${show(descr)} is ${nameOfUnsupported(code)}, which is not supported; ` +
        'in NumPy, convert it with astype() to a bool, integer or float type of up to 64 bits',
    );
  }
  const itemBytes = Number(code.slice(1));
  return { dtype, itemBytes, swapped: itemBytes > 1 && /^[<>]/.test(descr) && descr[0] !== nativeOrder() };
}

// NumPy's type strings, such as '<f8'.
import { endianness } from 'node:os';
import { show } from '../../core/checks.js';
import { DTYPE_NAMES, DTYPES, type DType } from '../../core/dtype.js';
import type { Encoding } from '../elements.js';
import type { Literal } from './literal.js';

const nativeOrder = (): string => (endianness() === 'LE' ? '<' : '>');

/** NumPy's other spellings of each type: one letter, or a name from C or Python. */
const ALIASES: Record<string, string> = {
  b1: '? bool bool_ bool8',
  i1: 'b byte',
  u1: 'B ubyte',
  i2: 'h short',
  u2: 'H ushort',
  i4: 'i intc',
  u4: 'I uintc',
  i8: 'q p n longlong intp int int_',
  u8: 'Q P N ulonglong uintp uint',
  f2: 'e half float16',
  f4: 'f single',
  f8: 'd double float float_',
};

/** The kind and the bytes, as in 'f8', for any spelling that `numpy.dtype` takes. */
function canonicalCode(code: string): string {
  const longBytes = process.platform === 'win32' ? 4 : 8;
  if (code === 'l' || code === 'long') return `i${longBytes}`;
  if (code === 'L' || code === 'ulong') return `u${longBytes}`;
  if (Object.hasOwn(DTYPES, code)) return typeCode(code as DType);
  return Object.keys(ALIASES).find((key) => ALIASES[key].split(' ').includes(code)) ?? code;
}

function typeCode(dtype: DType): string {
  return `${DTYPES[dtype].kind[0]}${DTYPES[dtype].bytes}`;
}

export function descrOf(dtype: DType): string {
  return `${DTYPES[dtype].bytes === 1 ? '|' : nativeOrder()}${typeCode(dtype)}`;
}

function nameOfUnsupported(code: string): string {
  if (/^[a-z]{3}/.test(code)) return code;
  const bits = 8 * Number(code.slice(1)) || '';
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
  const code = canonicalCode(descr.replace(/^[<>|=]/, ''));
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

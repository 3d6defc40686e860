// The loop of `mapIndexed`. One is compiled for each kernel, rank and pair of dtypes, so that V8
// inlines the kernel and sees one class of array, whatever else the worker has run.

import {
  type DType,
  isBigDType,
  isFloat,
  isScalar,
  type NDArray,
  show,
  toStored,
} from '../../../ndarray/src/internal.js';
import type { UserCall } from '../protocol.js';
import { type IndexParam, indexArray, spreadIndex } from './index-param.js';
import { evaluate, loadUserKernel, type UserKernel } from './load.js';

/** Where a loop left off, and the object that the kernel returned there. */
export interface Cursor {
  flat: number;
  value: unknown;
}

/**
 * Maps the elements from `cursor.flat`, whose index is `start`, up to `end`, into `target`: a view of
 * `out.data`. It stops early at an element where the kernel throws or returns an object, which may be a promise.
 */
export type MapLoop = (
  a: NDArray,
  out: NDArray,
  target: ArrayBufferView,
  args: unknown,
  start: number[],
  end: number,
  cursor: Cursor,
) => void;

/** What to store for a kernel's result. Integers wrap, as in a typed array. */
export function storable(value: unknown, dtype: DType): number | bigint {
  if (!isScalar(value))
    throw new TypeError(`mapIndexed: the kernel returned ${show(value)}; return the element's new value`);
  if (dtype === 'bool') return toStored('mapIndexed', value, dtype);
  if (typeof value === 'bigint')
    return isBigDType(dtype) ? value : Number(isFloat(dtype) ? value : BigInt.asIntN(32, value));
  if (!isBigDType(dtype)) return Number(value);
  return Number.isFinite(Number(value)) ? BigInt(Math.trunc(Number(value))) : 0n;
}

/** What a loop is compiled for. */
interface Variant {
  readonly rank: number;
  readonly from: DType;
  readonly to: DType;
  /** Whether input and output are one view. */
  readonly inPlace: boolean;
  /** Whether the last axis has stride 1 in both. */
  readonly dense: boolean;
}

function indexArguments(param: IndexParam, rank: number): string {
  const list = (length: number): string =>
    Array.from({ length }, (_, k) => (k < rank ? `i${k}, ` : 'undefined, ')).join('');
  if (typeof param === 'number') return list(param);
  return param === 'fresh' ? `[${list(rank)}], ` : 'index, ';
}

function loopSource({ rank, from, to, inPlace, dense }: Variant, param: IndexParam): string {
  // A 0-d array runs as one row of one element.
  const axes = Array.from({ length: Math.max(rank, 1) }, (_, axis) => axis);
  const last = axes.length - 1;
  const each = (text: (axis: number) => string): string => axes.map(text).join('');
  const carry = axes.slice(0, -1).reduce((outer, k) => `if (++i${k} === n${k}) { i${k} = 0; ${outer} }`, '');
  const usual = to === 'bool' ? 'boolean' : isBigDType(to) ? 'bigint' : 'number';
  const target = inPlace ? 'x[p]' : 'y[q]';
  const step = dense ? 'p++, q++' : `p += s${last}, q += t${last}`;
  return `return (kernel, storable) => function mapIndexed(a, out, y, args, start, end, cursor) {
    const x = a.data, index = start.slice();
    ${each((k) => `const n${k} = a.shape[${k}] ?? 1, s${k} = a.strides[${k}] ?? 0, t${k} = out.strides[${k}] ?? 0;`)}
    ${each((k) => `let i${k} = start[${k}] ?? 0;`)}
    let row = cursor.flat - i${last};
    try {
      for (;;) {
        let p = a.offset ${each((k) => `+ i${k} * s${k}`)}, q = out.offset ${each((k) => `+ i${k} * t${k}`)};
        for (const stop = Math.min(n${last}, end - row); i${last} < stop; i${last}++, ${step}) {
          ${rank && param === 'reused' ? each((k) => `index[${k}] = i${k};`) : ''}
          const value = kernel(x[p]${from === 'bool' ? ' !== 0' : ''}, ${indexArguments(param, rank)}args);
          if (typeof value === '${usual}') ${target} = value${to === 'bool' ? ' ? 1 : 0' : ''};
          else if (typeof value !== 'object') ${target} = storable(value, '${to}');
          else return void (cursor.value = value);
        }
        if (row + i${last} >= end) return;
        row += n${last};
        i${last} = 0;
        ${carry}
      }
    } finally {
      cursor.flat = row + i${last};
    }
  };`;
}

/** `to` is the dtype that results convert to before they are stored. */
export function loadLoop(call: UserCall, a: NDArray, out: NDArray, to: DType): Promise<MapLoop> {
  type Bind = (kernel: UserKernel, store: typeof storable) => MapLoop;
  const dense = a.strides.at(-1) === 1 && out.strides.at(-1) === 1;
  const variant = { rank: a.ndim, from: a.dtype, to, inPlace: a === out && to === a.dtype, dense };
  const [code, count] = spreadIndex(call.code);
  return loadUserKernel({ ...call, code }, `map ${Object.values(variant)} ${out.dtype} ${count}`, (kernel) =>
    evaluate<Bind>(loopSource(variant, count ?? indexArray(kernel)))(kernel, storable),
  );
}

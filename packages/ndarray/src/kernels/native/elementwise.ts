import { DTYPE_NAMES, type DType } from '../../core/dtype.js';
import type { Loop } from '../../core/loop.js';
import type { OperationName } from '../../generated/elementwise.js';
import type { ElementwiseKernels } from '../elementwise-contract.js';
import { blockLoop, type Line, lineFor } from '../js/elementwise.js';
import type { Addon } from './addon.js';

/** Takes dtype codes, rows and cols, then each operand's array, offset and two strides. */
type Stream = (...args: unknown[]) => 0 | 1 | undefined;

/** Operations that another's loop serves, with the operands in the given order. */
const STAND_INS: Partial<Record<OperationName, [OperationName, number[]?]>> = {
  greater: ['less', [0, 2, 1]],
  greaterEqual: ['lessEqual', [0, 2, 1]],
  logicalAnd: ['bitwiseAnd'],
  logicalOr: ['bitwiseOr'],
  logicalXor: ['bitwiseXor'],
};

function loopOf(stream: Stream | undefined, codes: number[], order?: number[]): Loop | undefined {
  if (!stream?.(...codes, 0)) return undefined;
  return ({ rows, cols, data, offset, rowStride, colStride }) => {
    const args: unknown[] = [...codes, rows, cols];
    for (let i = 0; i < data.length; i++) {
      const p = order ? order[i] : i;
      args.push(data[p], offset[p], rowStride[p], colStride[p]);
    }
    stream(...args);
  };
}

/** Leaves a block that holds a negative exponent to the JS loop, which throws. */
function exponentCheck(hasNegative: Stream, dtype: DType): Loop {
  const code = DTYPE_NAMES.indexOf(dtype);
  const refuse = blockLoop(lineFor('checkExponent', dtype) as Line);
  return (block) => {
    const { rows, cols, data, offset, rowStride, colStride } = block;
    if (hasNegative(code, rows, cols, data[1], offset[1], rowStride[1], colStride[1])) refuse(block);
  };
}

/** `find`, asked once for each pair of names. */
function remembered<A extends string, B extends string, T>(find: (a: A, b: B) => T): (a: A, b: B) => T {
  const found: Partial<Record<string, Record<string, T>>> = {};
  return (a, b) => {
    const row = found[a] ?? {};
    found[a] = row;
    if (!(b in row)) row[b] = find(a, b);
    return row[b];
  };
}

export function nativeElementwise(addon: Addon): ElementwiseKernels {
  const streams = addon as unknown as Record<string, Stream | undefined>;
  return {
    loop: remembered((name, dtype) => {
      const [served, order] = STAND_INS[name] ?? [name];
      const codes = [DTYPE_NAMES.indexOf(dtype)];
      if (name === 'checkExponent') return exponentCheck(streams.hasNegative as Stream, dtype);
      return loopOf(streams[`stream_${served}`], codes, order) ?? loopOf(streams[`math_${name}`], codes);
    }),
    cast: remembered((to, from) =>
      loopOf(streams.streamCast, [DTYPE_NAMES.indexOf(to), DTYPE_NAMES.indexOf(from)]),
    ),
  };
}

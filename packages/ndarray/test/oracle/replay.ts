// Replays one line that scripts/oracle/record.py wrote, and throws at the first disagreement.
import * as nd from 'ndshare';
import { DTYPES, isBigDType } from '../../src/core/dtype.js';

interface Tolerance {
  ulps?: number;
  atol?: number;
  anyZero?: number;
}

export interface Case extends Tolerance {
  fn: string;
  args: unknown[];
  buffers: string[];
  refused?: string;
  result?: unknown;
  after?: Record<number, string>;
}

type Expected = [dtype: nd.DType, shape: number[] | null, values: string, viewOf?: number];
type Argument = [buffer: number, shape: number[], strides?: number[], offset?: number];

const readFloat = (text: string) => Number(text.replace('inf', 'Infinity'));
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function parseValues(dtype: nd.DType, text: string): nd.Scalar[] {
  return (text ? text.split(' ') : []).map((word) => {
    if (dtype === 'bool') return word !== '0';
    if (isBigDType(dtype)) return BigInt(word);
    return dtype === 'float32' ? Math.fround(readFloat(word)) : readFloat(word);
  });
}

function parseBuffer(text: string): [nd.DType, nd.Scalar[]] {
  const dtype = text.split(' ', 1)[0] as nd.DType;
  return [dtype, parseValues(dtype, text.slice(dtype.length + 1))];
}

/** Each buffer is a SharedArrayBuffer of its own, so that sharing one means being a view of it. */
function makeBuffer(text: string): nd.NDArray {
  const [dtype, values] = parseBuffer(text);
  const { Data, bytes } = DTYPES[dtype];
  const data = new Data(new SharedArrayBuffer(values.length * bytes), 0, values.length);
  data.set(values as never[]);
  return new nd.NDArray(dtype, data, [data.length], [1], 0);
}

function decode(value: unknown, buffers: nd.NDArray[]): unknown {
  if (Array.isArray(value)) return value.map((item) => decode(item, buffers));
  if (!isRecord(value)) return value;
  if ('bigint' in value) return BigInt(value.bigint as string);
  if ('float' in value) return readFloat(value.float as string);
  if (!('$' in value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, decode(item, buffers)]));
  }
  const [index, shape, strides, offset = 0] = value.$ as Argument;
  const plain = shape.map((_, axis) => shape.slice(axis + 1).reduce((size, n) => size * (n || 1), 1));
  return new nd.NDArray(buffers[index].dtype, buffers[index].data, shape, strides ?? plain, offset);
}

function elements(a: nd.NDArray, axis = 0, at = a.offset): unknown[] {
  if (axis === a.ndim)
    return [a.dtype === 'bool' ? ([false, true][Number(a.data[at])] ?? 'not 0 or 1') : a.data[at]];
  return Array.from({ length: a.shape[axis] }, (_, i) =>
    elements(a, axis + 1, at + i * a.strides[axis]),
  ).flat();
}

function check(agrees: boolean, what: string, actual: unknown, expected: unknown): void {
  const show = (value: unknown) =>
    Object.is(value, -0) ? '-0' : `${value}${typeof value === 'bigint' ? 'n' : ''}`;
  if (!agrees) throw new Error(`${what} is ${show(actual)} but NumPy has ${show(expected)}`);
}

function compareValues(
  what: string,
  actual: unknown[],
  expected: unknown[],
  dtype: string,
  within: Tolerance,
) {
  const { ulps = 0, atol = 0, anyZero } = dtype.startsWith('float') ? within : ({} as Tolerance);
  const [epsilon, least] = dtype === 'float32' ? [2 ** -23, 2 ** -149] : [Number.EPSILON, Number.MIN_VALUE];
  expected.forEach((y, i) => {
    const x = actual[i];
    const close =
      typeof x === 'number' &&
      typeof y === 'number' &&
      Number.isFinite(y) &&
      (x === y
        ? Boolean(anyZero || atol)
        : Math.abs(x - y) <= atol + ulps * Math.max(epsilon * Math.abs(y), least));
    check(Object.is(x, y) || close, `${what}[${i}]`, x, y);
  });
}

function compare(what: string, actual: unknown, expected: unknown, buffers: nd.NDArray[], within: Tolerance) {
  if (expected === null) return check(actual === undefined || actual === null, what, actual, 'nothing');
  if (!isRecord(expected) || 'bigint' in expected || 'float' in expected) {
    // Python has one integer type where JS has two.
    const wanted = decode(expected, buffers);
    const value = typeof actual === 'bigint' && Number.isInteger(wanted) ? Number(actual) : actual;
    return compareValues(what, [value], [wanted], 'float64', within);
  }
  if (!('$' in expected)) {
    check(isRecord(actual) && !nd.isNDArray(actual), what, actual, 'a list or a record');
    const [keys, wanted] = [actual as object, expected].map((value) => `${Object.keys(value).sort()}`);
    check(keys === wanted, `the key list of ${what}`, keys, wanted);
    for (const key in expected)
      compare(`${what}.${key}`, (actual as never)[key], expected[key], buffers, within);
    return;
  }
  const [dtype, shape, text, viewOf = -1] = expected.$ as Expected;
  const values = parseValues(dtype, text);
  if (!nd.isNDArray(actual)) {
    check(shape === null, what, actual, 'an array');
    return compareValues(what, [actual], values, dtype, within);
  }
  check(actual.dtype === dtype, `${what}.dtype`, actual.dtype, dtype);
  check(`${actual.shape}` === `${shape ?? []}`, `${what}.shape`, `[${actual.shape}]`, `[${shape ?? []}]`);
  compareValues(what, elements(actual), values, dtype, within);
  const viewed = buffers.findIndex(({ data }) => data.buffer === actual.data.buffer);
  const kind = (index: number) => (index < 0 ? 'a copy' : `a view of buffer ${index}`);
  if (actual.size > 0 && shape !== null) check(viewed === viewOf, what, kind(viewed), kind(viewOf));
}

export function replay(test: Case, functions: Record<string, unknown>): void {
  const buffers = test.buffers.map(makeBuffer);
  const args = decode(test.args, buffers) as unknown[];
  const isMember = !(test.fn in functions) && test.fn.startsWith('.');
  const [self, name] = isMember
    ? [args.shift() as Record<string, unknown>, test.fn.slice(1)]
    : [functions, test.fn];
  if (!(name in self)) throw new Error(`there is no ${test.fn}`);
  let result: unknown;
  try {
    result = typeof self[name] === 'function' ? self[name](...args) : self[name];
  } catch (error) {
    // A deliberate refusal starts with a function's name; a crash does not.
    if (!test.refused || !/^[\w.]+: /.test((error as Error).message)) throw error;
    result = error;
  }
  if (test.refused) check(result instanceof Error, 'the result', result, test.refused);
  else compare('result', result, test.result, buffers, test);
  buffers.forEach((buffer, i) => {
    const [dtype, values] = parseBuffer(test.after?.[i] ?? test.buffers[i]);
    // NumPy may have written the values that `out` already held.
    const written = test.after?.[i] || (nd.isNDArray(result) && result.data === buffer.data);
    compareValues(`buffer ${i} afterwards`, elements(buffer), values, dtype, written ? test : {});
  });
}

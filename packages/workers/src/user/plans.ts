// The jobs that run user kernels, as plans for the pool.
import { types } from 'node:util';
import {
  type ApplyAlongAxisOptions,
  type ArrayInput,
  checkInteger,
  checkOptions,
  checkWritable,
  createArray,
  elementsOf,
  indexAt,
  isStorage,
  LANE_OPTIONS,
  Lanes,
  mayOverlap,
  type NDArray,
  sameElements,
  sameShape,
  show,
  showShape,
  type TypedArray,
  toNDArray,
} from '../../../ndarray/src/internal.js';
import type { PoolPlan } from '../driver.js';
import { toError } from '../errors.js';
import type { UserCall } from '../protocol.js';
import { CLAIMS_PER_WORKER, MAX_CLAIM } from '../tuning.js';
import { pack } from '../wire.js';
import { userCall } from './kernel.js';
import type { RUNNERS, Span } from './runners.js';

/** Chunks are counted in an int32, which workers overshoot by a claim each. */
const MAX_CHUNKS = 2 ** 30;

/** `forRange` makes this many chunks however many workers there are, so that its results repeat. */
const RANGE_CHUNKS = 256;
/** Each chunk of `forRange` has an entry in a JS array. */
const MAX_RESULTS = 2 ** 24;

type Setup<Name extends keyof typeof RUNNERS> = Parameters<(typeof RUNNERS)[Name]>[1];

function* userStep<Name extends keyof typeof RUNNERS>(
  name: Name,
  user: UserCall,
  setup: Setup<Name>,
  { workers, from = 0, to = 1 }: { workers?: number; from?: number; to?: number } = {},
): PoolPlan<unknown[]> {
  const chunks = Math.ceil((setup.end - setup.start) / setup.unit);
  // Only chunks that give no value can be merged.
  const maxClaim = workers ? Math.min(Math.ceil(chunks / (workers * CLAIMS_PER_WORKER)), MAX_CLAIM) : 1;
  const work = { name, user, args: pack(setup, user.fn), chunks, maxClaim, merged: maxClaim > 1 };
  const { code } = user;
  const key = `${name} ${setup.end - setup.start} ${chunks} ${'source' in code ? code.source : code.url + code.name}`;
  return (yield { work, key, progress: { stage: user.fn, from, to } }) as unknown[];
}

function finely(start: number, end: number): Span {
  return { start, end, unit: Math.ceil(end / MAX_CHUNKS) || 1 };
}

export function* forRangePlan(
  n: number,
  kernel: unknown,
  options?: { args?: unknown; chunkSize?: number },
): PoolPlan<unknown[]> {
  const fn = 'forRange';
  checkOptions(fn, options, ['args', 'chunkSize']);
  const end = checkInteger(fn, 'n', n, 0);
  const { chunkSize = Math.ceil(end / RANGE_CHUNKS) || 1, args } = options ?? {};
  const unit = checkInteger(fn, 'chunkSize', chunkSize, Math.ceil(end / MAX_RESULTS) || 1);
  const values = yield* userStep('range', userCall(fn, kernel, args), { start: 0, end, unit });
  const results = new Array(Math.ceil(end / unit)).fill(undefined);
  for (let chunk = 0; chunk < values.length; chunk++) results[chunk] = values[chunk];
  return results;
}

function checkOut(fn: string, out: unknown, a: NDArray): NDArray {
  const buffer = elementsOf(out)?.data.buffer;
  const isShared = isStorage(buffer) && !(ArrayBuffer.isView(out) && out.buffer !== buffer);
  // No NDArray clamps, so a Uint8ClampedArray is taken on any memory.
  if (!isShared && !types.isUint8ClampedArray(out))
    throw new TypeError(`${fn}: out is ${show(out)}; pass an NDArray, which workers can write to`);
  const target = toNDArray(fn, out as NDArray);
  if (sameShape(target.shape, a.shape)) return target;
  throw new RangeError(
    `${fn}: out has shape ${showShape(target.shape)} but the array has ${showShape(a.shape)}; make them equal`,
  );
}

export function* mapIndexedPlan(
  workers: number,
  input: ArrayInput,
  kernel: unknown,
  options: { args?: unknown; out?: unknown } | undefined,
): PoolPlan<NDArray> {
  const fn = 'mapIndexed';
  checkOptions(fn, options, ['args', 'out']);
  const call = userCall(fn, kernel, options?.args);
  let a = toNDArray(fn, input);
  const out = options?.out === undefined ? a : checkOut(fn, options.out, a);
  checkWritable(fn, out === a ? 'the array' : 'out', out);
  const span = finely(0, a.size);
  if (mayOverlap(a, out) && !sameElements(a, out)) {
    const copy = createArray(a.dtype, a.shape, fn);
    const identity = { fn, code: { source: '(value) => value' }, args: pack(undefined, fn) };
    yield* userStep('map', identity, { a, out: copy, ...span }, { workers, to: 0 });
    a = copy;
  }
  const given = options?.out ?? input;
  yield* userStep('map', call, { a, out, clamped: types.isUint8ClampedArray(given), ...span }, { workers });
  // Workers cannot reach a typed array that is not shared, or of float16, so they changed a copy of it.
  if (ArrayBuffer.isView(given) && given.buffer !== out.data.buffer)
    (given as TypedArray).set(out.data as never);
  return out;
}

export function* applyAlongAxisPlan(
  workers: number,
  input: ArrayInput,
  kernel: unknown,
  options: ApplyAlongAxisOptions | undefined,
): PoolPlan<NDArray> {
  const fn = 'applyAlongAxis';
  checkOptions(fn, options, LANE_OPTIONS);
  const call = userCall(fn, kernel, options?.args);
  const lanes = new Lanes(toNDArray(fn, input), options);
  const { array: a, axis, dtype, count } = lanes;
  // The first result gives the output's shape. So that nobody waits for it, each worker takes a lane.
  const head = Math.min(workers, count);
  const part = head / count;
  const values = yield* userStep('lanes', call, { a, axis, dtype, ...finely(0, head) }, { to: part });
  const out = lanes.createOutput(values[0]);
  const write = lanes.writer(out);
  for (let lane = 0; lane < head; lane++) {
    try {
      write(lane, values[lane]);
    } catch (error) {
      throw Object.assign(toError(error), { index: indexAt(lanes.shape, lane) });
    }
  }
  yield* userStep('lanes', call, { a, axis, out, ...finely(head, count) }, { workers, from: part });
  return out;
}

// A case for every elementwise function and reduction, found from the exports of their two folders.
// What each one takes is found by calling it on a few elements.
import * as nd from 'ndshare';
import * as elementwise from '../../../../ndarray/src/ops/elementwise/index.js';
import * as reductions from '../../../../ndarray/src/ops/reductions/index.js';
import type { TimeOptions } from '../../harness/index.js';
import { type Measurements, measure } from './cases.js';
import { flatten, type Result } from './ours.js';

export const EXPORTED_SIDE = 500;

/** Floats come from the first of these ranges on which a function's results are finite. */
const RANGES = { signed: [-4, 4], positive: [1, 5], nearOne: [0.999, 1.001], unit: [-1, 1] };
const INTEGERS = [1, 20];
/** Wide enough for a product to overflow, as it would at the full size. */
const PROBE_SIDE = 64;
const WARMING_ROUNDS = 200;

/** An array's key in `operandsOf`, or a number. */
type Operand = string | number;

export interface ExportedCase {
  readonly name: string;
  readonly fn: string;
  readonly dtype: nd.DType;
  readonly family: 'elementwise' | 'reduction';
  readonly operands: readonly Operand[];
  readonly axis?: number;
  /** The dtype of `out`, where both libraries take one. */
  readonly out?: nd.DType;
}

type Callable = (...args: unknown[]) => Result;
const FUNCTIONS = nd as unknown as Record<string, Callable>;

const WITHOUT_OUT = ['where', 'nanToNum', 'isclose', 'allclose', 'arrayEqual'];

function operandKeys(fn: string, dtype: nd.DType, range: string): Operand[] {
  const [a, b] = [0, 1].map((seed) => `${dtype} ${range} ${seed}`);
  if (fn === 'where') return ['bool signed 2', a, b];
  if (fn === 'clip') return [a, 2, 3];
  if (fn.endsWith('quantile')) return [a, 0.3];
  if (fn.endsWith('percentile')) return [a, 30];
  // The last parameter is the options.
  return [a, b].slice(0, FUNCTIONS[fn].length - 1);
}

function arrayOf(key: string, side: number): nd.NDArray {
  const [dtype, range, seed] = key.split(' ');
  const [low, high] = RANGES[range as keyof typeof RANGES] ?? INTEGERS;
  const values = nd
    .rng(Number(seed))
    .random([side, side])
    .multiply(high - low)
    .add(low);
  return dtype === 'bool' ? nd.greater(values, 0) : values.astype(dtype as nd.DType);
}

/** The arrays that `cases` name. */
export function operandsOf(cases: readonly ExportedCase[], side: number): Record<string, nd.NDArray> {
  const keys = new Set(cases.flatMap(({ operands }) => operands.filter((key) => typeof key === 'string')));
  return Object.fromEntries([...keys].map((key) => [key, arrayOf(key, side)]));
}

/** The operands on which `fn` gives finite results in `dtype`, and their dtype; nothing if it refuses them. */
function probe(fn: string, dtype: nd.DType): { operands: Operand[]; gives: nd.DType } | undefined {
  for (const range of dtype.startsWith('float') ? Object.keys(RANGES) : ['integers']) {
    const operands = operandKeys(fn, dtype, range);
    const args = operands.map((key) => (typeof key === 'string' ? arrayOf(key, PROBE_SIDE) : key));
    try {
      const result = nd.asarray(FUNCTIONS[fn](...args));
      if (nd.all(nd.isfinite(result))) return { operands, gives: result.dtype };
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }
  return undefined;
}

function casesOf(fn: string, family: ExportedCase['family']): ExportedCase[] {
  const cases = (['float32', 'float64', 'int32'] as const).flatMap((dtype): ExportedCase[] => {
    const found = probe(fn, dtype);
    // Integers are timed where they have a loop of their own.
    if (!found || (dtype === 'int32' && (family === 'reduction' || found.gives !== dtype))) return [];
    const base = { name: `${fn} ${dtype}`, fn, dtype, family, operands: found.operands };
    if (family === 'elementwise') return [WITHOUT_OUT.includes(fn) ? base : { ...base, out: found.gives }];
    return [base, ...[0, 1].map((axis) => ({ ...base, name: `${base.name} along ${axis}`, axis }))];
  });
  if (cases.length === 0)
    throw new Error(`ops: cannot call ${fn}; give its operands in suites/ops/exported.ts`);
  return cases;
}

export function exportedCases(): ExportedCase[] {
  return [
    ...Object.keys(elementwise).flatMap((fn) => casesOf(fn, 'elementwise')),
    ...Object.keys(reductions).flatMap((fn) => casesOf(fn, 'reduction')),
  ];
}

export interface ExportedRequest {
  readonly cases: readonly ExportedCase[];
  readonly timing: TimeOptions;
}

function callsOf(cases: readonly ExportedCase[], side: number): Record<string, () => Result> {
  const arrays = operandsOf(cases, side);
  const outs: Partial<Record<nd.DType, nd.NDArray>> = {};
  const calls = cases.map(({ name, fn, operands, axis, out }) => {
    const args: unknown[] = operands.map((key) => (typeof key === 'string' ? arrays[key] : key));
    if (out) {
      outs[out] ??= nd.zeros([side, side], { dtype: out });
      args.push({ out: outs[out] });
    } else if (axis !== undefined) args.push({ axis });
    return [name, (): Result => FUNCTIONS[fn](...args)] as const;
  });
  return Object.fromEntries(calls);
}

export function measureExported({ cases, timing }: ExportedRequest): Promise<Measurements<string>> {
  // The cases share their JS, which would otherwise be compiled afresh as each one met it.
  const small = Object.values(callsOf(cases, PROBE_SIDE));
  for (let round = 0; round < WARMING_ROUNDS; round++) for (const call of small) call();
  return measure(callsOf(cases, EXPORTED_SIDE), { names: cases.map(({ name }) => name), timing }, flatten);
}

import { checkChoice } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { checkDType, type DType } from '../../core/dtype.js';
import { isContiguous } from '../../core/layout.js';
import { type ArrayInput, checkWritable, createArray, type NDArray } from '../../core/ndarray.js';
import { mayOverlap } from '../../core/overlap.js';
import { type Plan, runInline } from '../../core/plan.js';
import { CASTINGS, type Casting, castAllowed, promoteTypes } from '../../core/promote.js';
import { checkShape, sameShape } from '../../core/shape.js';
import { operandCount } from '../arguments.js';
import { converted, copied } from '../elementwise/copies.js';
import { copyPass } from '../elementwise/pass.js';
import { passPlan } from '../elementwise/plan.js';
import { misshapenOut, outOf } from '../elementwise/prepare.js';
import type { ChosenDType, Only } from '../reductions/types.js';
import type { JoinedDType } from '../shape/join.js';
import { MAX_OPERANDS, SEARCHED_OPERANDS } from '../tuning.js';
import { evaluated } from './evaluate.js';
import { type Expression, parse, type Term } from './subscripts.js';
import { arranged, summed } from './terms.js';

/** Options of `einsum`. */
export interface EinsumOptions {
  /** Where to write the result. It must have the result's shape, and may overlap the operands. */
  out?: NDArray;
  /** The dtype to compute in. By default the one that the operands and `out` promote to. */
  dtype?: DType;
  /** Which conversions to that dtype, and from it to `out`, are allowed. 'safe' by default. */
  casting?: Casting;
  /** How to order the operands: false goes from left to right, and 'optimal' searches longer than the default. */
  optimize?: boolean | 'greedy' | 'optimal';
}

/** What `einsum` gives for operands `T` and options `O`. */
export type EinsumResult<T extends readonly unknown[], O> = O extends { out: infer Out extends NDArray }
  ? Out
  : NDArray<ChosenDType<O, JoinedDType<T>>>;

const fn = 'einsum';
const OPTIONS = ['out', 'dtype', 'casting', 'optimize'];
const SEARCHED = new Map<EinsumOptions['optimize'], number>([
  [true, SEARCHED_OPERANDS.usual],
  [false, 0],
  ['greedy', 2],
  ['optimal', SEARCHED_OPERANDS.optimal],
]);
const OPTIMIZE = [...SEARCHED.keys()];

function dtypeOf(
  operands: readonly NDArray[],
  { out, dtype: chosen, casting = 'safe' }: EinsumOptions,
): DType {
  checkChoice(fn, 'casting', casting, CASTINGS);
  const common = operands.reduce<DType>((dtype, array) => promoteTypes(dtype, array.dtype), 'bool');
  const dtype = chosen === undefined ? promoteTypes(common, out?.dtype ?? common) : checkDType(fn, chosen);
  const check = (from: DType, to: DType): void => {
    if (castAllowed(from, to, casting)) return;
    throw new TypeError(
      `${fn}: casting '${casting}' does not convert ${from} to ${to}; use another dtype, or casting: 'unsafe'`,
    );
  };
  for (const operand of operands) check(operand.dtype, dtype);
  if (out) check(dtype, out.dtype);
  return dtype;
}

/** Converts each term, and sums it over the labels that it alone has. */
function* simplified({ terms: given, output, lengths }: Expression, dtype: DType): Plan<Expression> {
  const terms: Term[] = [];
  for (const term of given) {
    const needed = (label: string): boolean =>
      output.includes(label) || given.some((other) => other !== term && other.labels.includes(label));
    terms.push(
      yield* summed({ array: yield* converted(fn, term.array, dtype), labels: term.labels }, needed),
    );
  }
  return { terms, output, lengths };
}

export function* einsumPlan(
  subscripts: unknown,
  inputs: readonly ArrayInput[],
  options: EinsumOptions | undefined,
): Plan<NDArray> {
  const out = outOf(fn, options, OPTIONS);
  const searched = SEARCHED.get(checkChoice(fn, 'optimize', options?.optimize ?? true, OPTIMIZE)) as number;
  if (inputs.length > MAX_OPERANDS)
    throw new RangeError(
      `${fn}: there are ${inputs.length} operands; pass at most ${MAX_OPERANDS} at a time`,
    );
  const operands = inputs.map((input, p) => toOperand(fn, `operand ${p}`, input));
  const expression = parse(subscripts, operands);
  const { terms, output, lengths } = expression;
  const shape = checkShape(
    fn,
    [...output].map((label) => lengths.get(label) as number),
    'the result',
  );
  const dtype = dtypeOf(operands, options ?? {});
  if (out) {
    checkWritable(fn, 'out', out);
    if (!sameShape(out.shape, shape)) throw misshapenOut(fn, out, shape);
  }
  const sumsNothing = terms.length === 1 && output.length === lengths.size;
  if (sumsNothing && !out && dtype === operands[0].dtype) return arranged(terms[0], output);
  let result = operands.some(({ size }) => size === 0)
    ? createArray(dtype, shape, fn)
    : arranged(yield* evaluated(yield* simplified(expression, dtype), searched), output);
  const isView = result.data === operands[0].data;
  if (out ? mayOverlap(result, out) : isView || !isContiguous(result))
    result = yield* copied(fn, result, dtype);
  if (out) yield* passPlan(copyPass(out, result));
  return out ?? result;
}

/**
 * Sums of products in Einstein's notation. Each operand has a letter for each axis, or '...' for several. Letters
 * that the output lacks are summed over; with no '->', those that occur more than once. One operand with nothing
 * to sum gives a view, and an output with no axes a 0-d array. Throws if a letter's lengths differ and are not 1.
 *
 * @example
 * nd.einsum('ij,jk->ik', [[1, 2]], [[3], [4]]); // [[11]]
 * nd.einsum('...i,...i', [[1, 2], [3, 4]], [1, 1]); // [3, 7]
 */
export function einsum<T extends readonly ArrayInput[]>(
  subscripts: string,
  ...operands: T
): EinsumResult<T, undefined>;
export function einsum<T extends readonly ArrayInput[], O extends EinsumOptions | undefined>(
  subscripts: string,
  ...operandsThenOptions: [...T, Only<O, EinsumOptions>]
): EinsumResult<T, O>;
export function einsum(subscripts: string, ...rest: unknown[]): NDArray {
  const count = operandCount(rest);
  return runInline(
    einsumPlan(subscripts, rest.slice(0, count) as ArrayInput[], rest[count] as EinsumOptions),
  );
}

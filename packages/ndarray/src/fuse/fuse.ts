// `fuse`, and the plan of a call. trace.ts records the function as a graph, evaluate.ts splits that into passes,
// compile.ts makes each pass a program for one block, and runner.ts runs it through the eager loops.
import { checkNoMore, show } from '../core/checks.js';
import { toNDArray, toOperand } from '../core/convert.js';
import { isScalar, type Scalar } from '../core/dtype.js';
import { type ArrayInput, isNDArray, type NDArray } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { tracer } from '../core/tracing.js';
import { toValue } from '../ops/elementwise/operands.js';
import { workPlan } from '../ops/elementwise/plan.js';
import { checkResultFits, outOf, prepareCopy } from '../ops/elementwise/prepare.js';
import type { OutOptions } from '../ops/elementwise/types.js';
import { Evaluation } from './evaluate.js';
import type { Node } from './graph.js';
import { isStandIn } from './stand-in.js';
import { STOPPED, Trace } from './trace.js';

const BODY: unique symbol = Symbol('body');

/** A function of arrays and scalars that returns an array or a scalar. */
export type Fusable = (...args: never[]) => NDArray | Scalar;

/** What `fuse` makes of a function `F`: the same function, which also takes `{ out }` after its arguments. */
export type Fused<F extends Fusable> = F & {
  <Out extends NDArray | undefined = undefined>(
    ...args: [...Parameters<F>, options: OutOptions<Out>]
  ): NoInfer<Out extends NDArray ? Out : ReturnType<F>>;
  readonly [BODY]: F;
};

function checkResult(result: unknown): void {
  if (isScalar(result) || isNDArray(result)) return;
  throw new TypeError(
    `fuse: the function returned ${show(result)}; return one array or scalar, without await`,
  );
}

/** A stand-in is truthy and equals no number, so a scalar that feeds nothing was most likely tested. */
function checkScalarsUsed(trace: Trace, result: unknown): void {
  const used = new Set<Node>(isStandIn(result) ? [result.node] : []);
  for (const { inputs } of used) for (const { node } of inputs) used.add(node);
  const unused = trace.unknowns.find(({ node }) => !used.has(node));
  if (!unused) return;
  throw new TypeError(
    `fuse: the result of ${unused.name} is tested or dropped, which cannot be traced; choose with where(), or compute it outside`,
  );
}

/**
 * A reduction of all axes gives a JS scalar, whose value decides dtypes and can be tested unseen. So each is
 * computed in turn, and the function traced again with the real value.
 */
function* tracePlan(
  body: Fusable,
  args: readonly (NDArray | Scalar)[],
  evaluation: Evaluation,
): Plan<NDArray | Scalar> {
  const known: Scalar[] = [];
  for (let earlier: Trace | undefined; ; ) {
    const trace = new Trace(known);
    const result = trace.run(body, args);
    if (result !== STOPPED) {
      checkResult(result);
      if (!earlier && trace.unknowns.length > 0) checkScalarsUsed(trace, result);
    }
    if (earlier && !trace.repeats(earlier)) {
      throw new TypeError(
        `fuse: the function did something else once ${earlier.unknowns[0].name} was known; ` +
          'choose with where(), and pass whatever changes as an argument',
      );
    }
    const [next] = trace.unknowns;
    // A later check may rest on a scalar that is still unknown.
    for (const check of trace.checks) if (!next || check.id < next.node.id) yield* evaluation.store(check);
    if (!next) return result as NDArray | Scalar;
    known.push(
      (yield* evaluation.reduce(next.node, isStandIn(result) && result.node === next.node)) as Scalar,
    );
    earlier = trace;
  }
}

/** Lists and typed arrays become arrays. An optional argument may be undefined. */
function argumentsOf(fn: string, args: readonly unknown[]): (NDArray | Scalar)[] {
  return Array.from(args, (arg, i) =>
    arg === undefined || isScalar(arg) || tracer?.owns(arg)
      ? (arg as NDArray | Scalar)
      : toOperand(fn, `argument ${i}`, arg as ArrayInput),
  );
}

function* callPlan(
  fn: string,
  body: Fusable,
  args: readonly unknown[],
  options: unknown,
): Plan<NDArray | Scalar> {
  const given = outOf(fn, options);
  const out = given && toNDArray(fn, given);
  const evaluation = new Evaluation();
  const result = yield* tracePlan(body, argumentsOf(fn, args), evaluation);
  if (!out) return isStandIn(result) ? yield* evaluation.array(result) : result;
  if (isStandIn(result)) {
    checkResultFits(fn, out, result.dtype, result.shape);
    yield* evaluation.write(result, out);
  } else yield* workPlan(prepareCopy(fn, toValue(fn, 'the result', result), out));
  return given as NDArray;
}

export function evaluatePlan(f: unknown, args: unknown, options: unknown): Plan<NDArray | Scalar> {
  const body = (f as Partial<Fused<Fusable>> | undefined)?.[BODY];
  if (!body) throw new TypeError(`evaluate: f is ${show(f)}; pass a function that nd.fuse returned`);
  if (!Array.isArray(args))
    throw new TypeError(`evaluate: args is ${show(args)}; pass a list, such as [a, b]`);
  return callPlan('evaluate', body, args, options);
}

function isOptions(value: unknown): boolean {
  return (
    value === undefined || (Object.prototype.toString.call(value) === '[object Object]' && !isNDArray(value))
  );
}

/**
 * Makes a function of arrays and scalars run block by block, without its temporary arrays. The result has the same
 * bits. The function may use elementwise operations, views and reductions; a call throws if it reads elements.
 *
 * @example
 * const meanError = nd.fuse((a, b) => nd.abs(a.subtract(b)).mean({ axis: 1 }));
 * meanError(nd.ones([2, 3]), nd.zeros([3])); // [1, 1]
 */
export function fuse<F extends (...args: NDArray[]) => NDArray | Scalar>(f: F): Fused<F>;
export function fuse<F extends Fusable>(f: F): Fused<F>;
export function fuse(f: Fusable, ...surplus: unknown[]): Fusable {
  checkNoMore('fuse', surplus);
  if (typeof f !== 'function') throw new TypeError(`fuse: f is ${show(f)}; pass a function of arrays`);
  const fused = (...args: unknown[]): NDArray | Scalar => {
    const options = isOptions(args.at(-1)) ? args.pop() : undefined;
    if (!tracer) return runInline(callPlan('fuse', f, args, options));
    // Within another fused function, this one is part of that trace.
    const result = f(...(argumentsOf('fuse', args) as never[]));
    const out = outOf('fuse', options);
    return out ? runInline(workPlan(prepareCopy('fuse', result, out))) : result;
  };
  return Object.defineProperty(fused, BODY, { value: f });
}

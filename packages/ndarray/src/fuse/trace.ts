// One run of a function on stand-ins, which records what it computes. Nothing is kept from call to call, so
// scalars, shapes and captured variables are always the current ones.
import type { DType, Scalar } from '../core/dtype.js';
import { contiguousStrides, type Layout } from '../core/layout.js';
import { isNDArray, type NDArray } from '../core/ndarray.js';
import { mayOverlap } from '../core/overlap.js';
import type { Shape } from '../core/shape.js';
import { type Tracer, withTracer } from '../core/tracing.js';
import { RULES } from '../generated/elementwise.js';
import { arrayEqual } from '../ops/elementwise/closeness.js';
import { type Pass, runPass } from '../ops/elementwise/pass.js';
import type { ReductionName } from '../ops/reductions/types.js';
import { copying, inputView, type Node, type View, wholeOf } from './graph.js';
import { describeReduction, FOLDS } from './reducing.js';
import { isStandIn, type Owner, READ_OUTSIDE, type StandIn, standIn } from './stand-in.js';
import { MAX_OPERATIONS, SNAPSHOT_SIZE } from './tuning.js';

/** Functions that take a stand-in. The rest make views or copies, or want only its shape and dtype. */
const TRACEABLE = new Set([
  ...Object.keys(RULES),
  ...FOLDS,
  ...['round', 'diff', 'asarray', 'astype', 'copy', 'reshape', 'ravel', 'flatten', 'transpose', 'swapaxes'],
  ...['moveaxis', 'flip', 'squeeze', 'expandDims', 'broadcastTo', 'broadcastArrays', 'slidingWindowView'],
  ...['diagonal', 'split', 'arraySplit', 'zerosLike', 'onesLike', 'fullLike', 'emptyLike'],
  ...['matrixTranspose', 'unstack', 'tril', 'triu'],
]);

export const STOPPED: unique symbol = Symbol('stopped');

/** A reduction to a JS scalar whose value is not known yet. */
export interface Unknown {
  readonly name: string;
  readonly node: Node;
}

function sameEntry(a: unknown, b: unknown): boolean {
  if (!isNDArray(a) || !isNDArray(b)) return Object.is(a, b);
  return a === b || (a.dtype === b.dtype && arrayEqual(a, b, { equalNan: true }));
}

export class Trace implements Tracer, Owner {
  readonly unknowns: Unknown[] = [];
  /** Nodes that are computed only for the errors that they may raise. */
  readonly checks: Node[] = [];
  /** What the function did, and to which constants. */
  private readonly log: unknown[] = [];
  /** The arrays that recorded operations will read. */
  private readonly read: NDArray[] = [];
  private nodes = 0;
  private scalars = 0;
  private finished = false;
  private refusal: Error | undefined;

  /** `known` has the values of the function's first reductions to a scalar. */
  constructor(private readonly known: readonly Scalar[]) {}

  /** Gives `STOPPED` if the function threw while a scalar was unknown, since the real value may get further. */
  run(body: (...args: never[]) => unknown, args: readonly (NDArray | Scalar)[]): unknown {
    const given = args.map((arg) => (isNDArray(arg) ? standIn(this, this.input(arg)) : arg));
    try {
      const result = withTracer(this, () => body(...(given as never[])));
      // The caller refuses a promise, whose rejection would otherwise end the process.
      if (result instanceof Promise) result.catch(() => {});
      // The function may have caught it, and gone a way that eager code would not.
      if (this.refusal) throw this.refusal;
      this.owns(result);
      return result;
    } catch (error) {
      if (this.refusal || this.unknowns.length === 0) throw error;
      return STOPPED;
    } finally {
      this.finished = true;
    }
  }

  /** Whether this run did all that an earlier one did. It has more constants, since it knows more scalars. */
  repeats(earlier: Trace): boolean {
    let found = 0;
    for (const entry of this.log)
      if (found < earlier.log.length && sameEntry(entry, earlier.log[found])) found++;
    return found === earlier.log.length;
  }

  refuse(operation: string, remedy: string): never {
    const error = new TypeError(
      this.finished
        ? `fuse: ${operation} met a traced array outside the call that made it; return the array, and use the call's result`
        : `fuse: ${operation} cannot be traced; ${remedy}`,
    );
    this.refusal ??= error;
    throw error;
  }

  owns(value: unknown): value is StandIn {
    if (!isStandIn(value)) return false;
    return (
      value.owner === this || value.owner.refuse('another fused call', 'call it directly, not on a pool')
    );
  }

  admit(fn: string, value: unknown): void {
    if (this.owns(value) && !TRACEABLE.has(fn))
      this.refuse(fn, 'call it outside the fused function, on an argument or on the result');
  }

  checkWrite(fn: string, target: Layout): void {
    if (this.owns(target)) this.refuse(fn, 'return a new array, and pass out to the fused function');
    if (this.read.some((array) => mayOverlap(array, target as NDArray)))
      this.refuse(`${fn} on an array that the function reads`, 'write to it before or after the call');
  }

  operand<Value>(fn: string, value: Value): Value {
    this.log.push(fn);
    if (this.owns(value)) return value;
    // The function may write to it before the pass reads it.
    const kept = isNDArray(value) && value.size <= SNAPSHOT_SIZE ? value.copy() : value;
    this.log.push(kept);
    return kept as Value;
  }

  view<A extends Layout>(of: A, { shape, strides, offset }: Layout): A {
    const { node } = of as Layout as View;
    if (of.shape.length > 0) this.log.push(`${offset} ${shape} ${strides}`);
    return standIn(this, { node, shape, strides, offset }) as Layout as A;
  }

  result(dtype: DType, shape: Shape): StandIn {
    if (++this.nodes > MAX_OPERATIONS)
      this.refuse(
        `a function of over ${MAX_OPERATIONS} operations`,
        'fuse its parts, such as the body of a loop',
      );
    return standIn(
      this,
      wholeOf({ id: this.nodes, dtype, shape, inputs: [], operation: undefined, stored: undefined }),
    );
  }

  record(passes: readonly Pass[]): void {
    for (const pass of passes) {
      const { name, type, dtypes, operands } = pass;
      const [out, ...inputs] = operands;
      if (!operands.some(isStandIn)) {
        runPass(pass);
        continue;
      }
      const target = isStandIn(out) ? out : this.result(out.dtype, out.shape);
      target.node.operation = { kind: 'map', name, type, dtypes };
      target.node.inputs = inputs.map((input) => (isStandIn(input) ? input : this.input(input)));
      if (target !== out) this.checks.push(this.reduction('any', target, { keepdims: true }).node);
    }
  }

  astype(from: StandIn, dtype: DType): StandIn {
    if (this.finished) this.refuse('astype', READ_OUTSIDE);
    this.log.push('astype');
    const result = this.result(dtype, from.shape);
    Object.assign(result.node, copying(dtype, from));
    return result;
  }

  reduce(name: ReductionName, a: StandIn, options: object | undefined): StandIn | Scalar {
    this.admit(name, a);
    const { node, shape, scalar } = this.reduction(name, a, options);
    if (a.ndim > 0) this.log.push(`${name} ${JSON.stringify(options)}`);
    if (scalar && this.scalars < this.known.length) return this.known[this.scalars++];
    if (scalar) this.unknowns.push({ name, node });
    return standIn(this, { node, shape, strides: contiguousStrides(shape), offset: 0 });
  }

  private reduction(
    name: ReductionName,
    a: StandIn,
    options?: object,
  ): { node: Node; shape: Shape; scalar: boolean } {
    const { dtype, shape, operation, reduction } = describeReduction(name, a, options);
    const { node } = this.result(dtype, shape);
    node.operation = operation;
    node.inputs = [a];
    return { node, shape: reduction.shape, scalar: reduction.scalar };
  }

  private input(array: NDArray): View {
    this.read.push(array);
    return inputView(array);
  }
}

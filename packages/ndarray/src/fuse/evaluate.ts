// Plans that compute nodes. A node is stored only if it is the result, or if `compile` asks for it.
import type { Scalar } from '../core/dtype.js';
import { broadcastStrides, isContiguous } from '../core/layout.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { mayOverlap, sameElements } from '../core/overlap.js';
import { inStage, type Plan, type Step } from '../core/plan.js';
import { sameShape, sizeOf } from '../core/shape.js';
import { copyPass } from '../ops/elementwise/pass.js';
import { passPlan } from '../ops/elementwise/plan.js';
import { REDUCTIONS } from '../ops/reductions/plans.js';
import type { Round } from '../ops/reductions/round.js';
import { compile, type Demand, type Program, type Read } from './compile.js';
import { fillPlan } from './fill.js';
import { cellsOf, foldStep } from './fold.js';
import { arrayOf, copying, indexingOf, type Node, type Reducing, type View } from './graph.js';
import { isStandIn } from './stand-in.js';

/** How many passes there will be is not known ahead, so each but the last reports this share of what is left. */
const EARLY_SHARE = 0.25;

/** Whether the view has each element of a computed node once, with only its axes in another order. */
function isRearranged(view: View): boolean {
  const axes = sizeOf(view.shape) === sizeOf(view.node.shape) && indexingOf(view)?.axes;
  return !!axes && axes.every((along, i) => view.shape[i] === 1 || along?.step === 1);
}

/** Whether each block reads just the elements of `out` that it then writes. */
function readsInStep({ view, spans }: Read, out: NDArray): boolean {
  const input = arrayOf(view);
  if (!mayOverlap(input, out)) return true;
  if (input.dtype !== out.dtype || !sameShape(input.shape, out.shape) || !sameElements(input, out))
    return false;
  return spans.every(({ variable, start, step, length }, axis) =>
    variable < 0 ? length === out.shape[axis] : variable === axis && start === 0 && step === 1,
  );
}

/** The passes of one call. */
export class Evaluation {
  private done = 0;

  /** The view as an array. */
  *array(view: View): Plan<NDArray> {
    const { node, shape } = view;
    if (!node.stored && sizeOf(shape) < sizeOf(node.shape))
      return yield* this.write(view, createArray(node.dtype, shape, 'fuse'));
    yield* this.store(node, true);
    return arrayOf(view);
  }

  /** Writes the view to `out`, which it must broadcast to. */
  *write(view: View, out: NDArray): Plan<NDArray> {
    if (out.size === 0) return out;
    const { node } = view;
    const { dtype, shape } = out;
    const isWhole = !node.stored && isContiguous(view) && sizeOf(view.shape) === sizeOf(node.shape);
    if (isWhole && node.operation?.kind === 'reduce') yield* this.store(node, true);
    const direct =
      isWhole &&
      !node.stored &&
      node.dtype === dtype &&
      sameShape(node.shape, shape) &&
      sameShape(view.shape, shape);
    const stretched = { node, shape, strides: broadcastStrides('fuse', view, shape), offset: view.offset };
    yield* this.fill(direct ? node : { id: Infinity, dtype, shape, ...copying(dtype, stretched) }, out, true);
    return out;
  }

  *store(node: Node, last = false): Plan<void> {
    if (node.stored) return;
    const computes = sizeOf(node.shape) > 0;
    const reduces = computes && node.operation?.kind === 'reduce';
    const array = reduces
      ? ((yield* this.reduce(node, last)) as NDArray)
      : createArray(node.dtype, node.shape, 'fuse');
    if (computes && !reduces) yield* this.fill(node, array, last);
    node.stored = array;
  }

  /** Runs a reduction's eager plan, and computes its input as the folds ask for it. */
  *reduce(node: Node, last: boolean): Plan<NDArray | Scalar> {
    const { name, options, streams } = node.operation as Reducing;
    const [view] = node.inputs;
    const { operation } = view.node;
    const inBlocks = operation?.kind !== 'reduce' || operation.across !== undefined;
    if (!view.node.stored && !(streams && inBlocks && isRearranged(view))) yield* this.store(view.node);
    const input = view.node.stored ? arrayOf(view) : (view as unknown as NDArray);
    const plan = REDUCTIONS[name](input, options as never);
    let share: [number, number] | undefined;
    let state = plan.next();
    while (!state.done) {
      const eager = state.value as Step;
      const round = eager.args as Round | undefined;
      let each: Plan<unknown> = only(eager);
      if (round && isStandIn(round.source)) {
        const cells = cellsOf(view.node, round);
        each = foldStep((yield* this.programFor(view.node, cells)).program, cells, eager);
      }
      share ??= this.share(last);
      state = plan.next(yield* inStage(each, 'evaluate', ...share));
    }
    return state.value as NDArray | Scalar;
  }

  private *fill(node: Node, out: NDArray, last: boolean): Plan<void> {
    const { program, reads } = yield* this.programFor(node, { lengths: node.shape, cuts: [] });
    // A refusal part of the way through must leave `out` as it was.
    const mayRefuse = program.instructions.some(({ operation }) => operation.name.startsWith('nanarg'));
    const safe = !mayRefuse && reads.every((read) => readsInStep(read, out));
    const target = safe ? out : createArray(out.dtype, out.shape, 'fuse');
    yield* inStage(fillPlan(program, target), 'evaluate', ...this.share(last));
    if (!safe) yield* passPlan(copyPass(out, target));
  }

  private *programFor(root: Node, demand: Demand): Plan<{ program: Program; reads: Read[] }> {
    for (;;) {
      const compiled = compile(root, demand);
      if ('program' in compiled) return compiled;
      for (const node of compiled.missing) yield* this.store(node);
    }
  }

  private share(last: boolean): [from: number, to: number] {
    const from = this.done;
    this.done = last ? 1 : from + (1 - from) * EARLY_SHARE;
    return [from, this.done];
  }
}

function* only(eager: Step): Plan<unknown> {
  return yield eager;
}

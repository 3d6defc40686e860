// What a traced function computes: values, each from views of earlier ones.

import type { DType } from '../core/dtype.js';
import { contiguousStrides, type Layout } from '../core/layout.js';
import { NDArray } from '../core/ndarray.js';
import type { Shape } from '../core/shape.js';
import type { Pass } from '../ops/elementwise/pass.js';
import { indexAt } from '../ops/iteration/walk.js';
import type { ReductionName } from '../ops/reductions/types.js';

export interface Mapping extends Omit<Pass, 'operands'> {
  readonly kind: 'map';
}

export interface Reducing {
  readonly kind: 'reduce';
  readonly name: ReductionName;
  readonly options: object;
  readonly isReduced: readonly boolean[];
  /** Whether only folds read the input, so that it need not be in memory all at once. */
  readonly streams: boolean;
  /** The eager fold's direction. Undefined if a block could not repeat the eager order. */
  readonly across: boolean | undefined;
}

/** An array that eager code would hold in row-major order, or an input. A reduction keeps its axes. */
export interface Node {
  /** It is higher than that of any computed input. */
  readonly id: number;
  readonly dtype: DType;
  readonly shape: Shape;
  operation?: Mapping | Reducing;
  inputs: readonly View[];
  /** Its elements, if it is an input or has been stored. */
  stored?: NDArray;
}

/** A layout over a node's memory, as the eager array would have. */
export interface View extends Layout {
  readonly node: Node;
}

export function wholeOf(node: Node): View {
  return { node, shape: node.shape, strides: contiguousStrides(node.shape), offset: 0 };
}

export function inputView(array: NDArray): View {
  const { dtype, shape, strides, offset } = array;
  return { node: { id: -1, dtype, shape, inputs: [], stored: array }, shape, strides, offset };
}

/** A view of a stored node, as an array. */
export function arrayOf({ node, shape, strides, offset }: View): NDArray {
  return new NDArray(node.dtype, (node.stored as NDArray).data, shape, strides, offset);
}

export function copying(to: DType, from: View): Pick<Node, 'operation' | 'inputs'> {
  return {
    operation: { kind: 'map', name: 'copy', type: to, dtypes: [to, from.node.dtype] },
    inputs: [from],
  };
}

/** A view of a computed node, in that node's indices. */
export interface Indexing {
  /** The node's index of the view's first element. */
  readonly origin: readonly number[];
  /** The node's axis that each of the view's runs along. Undefined where the view stays in place. */
  readonly axes: readonly ({ readonly axis: number; readonly step: number } | undefined)[];
}

/** Undefined unless each axis of the view stays within an axis of its own, which a reshape or a window may not. */
export function indexingOf(view: View): Indexing | undefined {
  const { shape, strides } = wholeOf(view.node);
  const origin = indexAt(shape, view.offset);
  const axes: Indexing['axes'][number][] = [];
  for (const [i, stride] of view.strides.entries()) {
    if (stride === 0 || view.shape[i] === 1) {
      axes.push(undefined);
      continue;
    }
    const axis = strides.findIndex((unit) => unit <= Math.abs(stride));
    const step = stride / strides[axis];
    const last = origin[axis] + step * (view.shape[i] - 1);
    const taken = axes.some((other) => other?.axis === axis);
    if (taken || !Number.isInteger(step) || last < 0 || last >= shape[axis]) return undefined;
    axes.push({ axis, step });
  }
  return { origin, axes };
}

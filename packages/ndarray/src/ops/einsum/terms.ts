// Sums and products of labelled arrays.
import { type NDArray, viewOf } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import { workPlan } from '../elementwise/plan.js';
import { prepare } from '../elementwise/prepare.js';
import { contractPlan } from '../linalg/contract.js';
import { totalPlan } from '../reductions/totals.js';
import { labelsWhere, type Term } from './subscripts.js';

const sumPlan = totalPlan('einsum', 'add', false);

/** A view with an axis for each label of `order`, which has length 1 if the term lacks it. */
export function arranged({ array, labels }: Term, order: string): NDArray {
  if (order === labels) return array;
  const shape: number[] = [];
  const strides: number[] = [];
  for (let i = 0; i < order.length; i++) {
    const axis = labels.indexOf(order[i]);
    shape.push(axis < 0 ? 1 : array.shape[axis]);
    strides.push(axis < 0 ? 0 : array.strides[axis]);
  }
  return viewOf(array, shape, strides);
}

/** The sum over the labels that are not `needed`. */
export function* summed(term: Term, needed: (label: string) => boolean): Plan<Term> {
  const labels = labelsWhere(term.labels, needed);
  if (labels === term.labels) return term;
  const { shape, dtype } = term.array;
  const axis = [...shape.keys()].filter((i) => !labels.includes(term.labels[i]));
  return { array: (yield* sumPlan(term.array, { axis, dtype })) as NDArray, labels };
}

/** A term's labels as its axes lie in memory, in which order they merge with no copy. */
function storedOrder({ array: { strides }, labels }: Term): string {
  if (strides.every((stride, axis) => axis === 0 || stride <= strides[axis - 1])) return labels;
  const axes = [...strides.keys()].sort((p, q) => Math.abs(strides[q]) - Math.abs(strides[p]));
  return axes.map((axis) => labels[axis]).join('');
}

/** The product of two terms, summed over the shared labels that are not `kept`. It is in their order if that is free. */
export function* contracted(first: Term, second: Term, kept: string): Plan<Term> {
  const shared = (label: string): boolean => first.labels.includes(label) && second.labels.includes(label);
  const larger = first.array.size >= second.array.size ? first : second;
  const sums = labelsWhere(storedOrder(larger), (label) => !kept.includes(label) && shared(label));
  if (sums === '') {
    const work = prepare('einsum', 'multiply', [arranged(first, kept), arranged(second, kept)]);
    return { array: (yield* workPlan(work)) as NDArray, labels: kept };
  }
  const stack = labelsWhere(kept, shared);
  const leading = labelsWhere(kept, (label) => !shared(label))[0];
  const [a, b] = leading && second.labels.includes(leading) ? [second, first] : [first, second];
  const [rows, columns] = [a, b].map((term) => labelsWhere(storedOrder(term), (label) => !shared(label)));
  const [x, y] = [arranged(a, stack + rows + sums), arranged(b, stack + columns + sums)];
  return {
    array: yield* contractPlan('einsum', x, y, stack.length, sums.length),
    labels: stack + rows + columns,
  };
}

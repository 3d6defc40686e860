// Chooses the order in which einsum contracts its operands, two at a time, from their labels and lengths alone.
import { type Lengths, labelsWhere } from './subscripts.js';

/** Terms `i` and `j` leave the list, and their contraction, which keeps the labels `kept`, goes first in it. */
export interface Contraction {
  readonly i: number;
  readonly j: number;
  readonly kept: string;
  /** How many multiply-adds it takes. */
  readonly cost: number;
  /** How many more elements its result has than its operands. */
  readonly growth: number;
}

export function afterContraction<T>(terms: readonly T[], { i, j }: Contraction, result: T): T[] {
  return [result, ...terms.filter((_, p) => p !== i && p !== j)];
}

export function sizeOfLabels(labels: string, lengths: Lengths): number {
  let size = 1;
  for (let axis = 0; axis < labels.length; axis++) size *= lengths.get(labels[axis]) as number;
  return size;
}

function contraction(
  terms: readonly string[],
  i: number,
  j: number,
  output: string,
  lengths: Lengths,
): Contraction {
  const all = terms[i] + labelsWhere(terms[j], (label) => !terms[i].includes(label));
  const kept = labelsWhere(
    all,
    (label) => output.includes(label) || terms.some((term, p) => p !== i && p !== j && term.includes(label)),
  );
  const growth =
    sizeOfLabels(kept, lengths) - sizeOfLabels(terms[i], lengths) - sizeOfLabels(terms[j], lengths);
  return { i, j, kept, cost: sizeOfLabels(all, lengths), growth };
}

export const costOf = (order: readonly Contraction[]): number =>
  order.reduce((sum, { cost }) => sum + cost, 0);

/**
 * The order with the fewest multiply-adds, once no more than `searched` terms are left. Until then, each step
 * takes the pair that shrinks the most. With `searched` 0, the order is from left to right.
 */
export function orderOf(
  terms: readonly string[],
  output: string,
  lengths: Lengths,
  searched: number,
): Contraction[] {
  if (terms.length < 2) return [];
  let choices: Contraction[] = [];
  for (let j = 1; j < (searched > 0 ? terms.length : 2); j++)
    for (let i = 0; i < j; i++) choices.push(contraction(terms, i, j, output, lengths));
  if (terms.length > searched)
    choices = [choices.reduce((a, b) => ((b.growth - a.growth || b.cost - a.cost) < 0 ? b : a))];
  return choices
    .map((first) => [
      first,
      ...orderOf(afterContraction(terms, first, first.kept), output, lengths, searched),
    ])
    .reduce((best, order) => (costOf(order) < costOf(best) ? order : best));
}

// Contracts terms two at a time, and in slices where a result on the way would be too large.

import { createArray } from '../../core/ndarray.js';
import { inStage, type Plan } from '../../core/plan.js';
import { copyPass } from '../elementwise/pass.js';
import { applied, passPlan } from '../elementwise/plan.js';
import { narrow } from '../shape/axes.js';
import { EINSUM_ROOM } from '../tuning.js';
import { afterContraction, costOf, orderOf, sizeOfLabels } from './order.js';
import { type Expression, labelsWhere, type Term } from './subscripts.js';
import { arranged, contracted } from './terms.js';

const fn = 'einsum';

/** Evaluates the expression for `span` indices of `label` at a time. */
function* inSlices(
  { terms, output, lengths }: Expression,
  searched: number,
  label: string,
  span: number,
): Plan<Term> {
  const length = lengths.get(label) as number;
  const shape = [...output].map((each) => lengths.get(each) as number);
  const result = { array: createArray(terms[0].array.dtype, shape, fn), labels: output };
  for (let start = 0; start < length; start += span) {
    const count = Math.min(span, length - start);
    const cut = ({ array, labels }: Term): Term => ({
      array: labels.includes(label) ? narrow(array, labels.indexOf(label), start, count) : array,
      labels,
    });
    const slice = { terms: terms.map(cut), output, lengths: new Map(lengths).set(label, count) };
    const plan = inStage(evaluated(slice, searched), fn, start / length, (start + count) / length);
    const [to, part] = [cut(result).array, arranged(yield* plan, output)];
    const adds = start > 0 && !output.includes(label);
    yield* adds ? applied(fn, 'add', [to, part], to) : passPlan(copyPass(to, part));
  }
  return result;
}

/** The terms have one dtype, and each label is in two of them or in the output. `searched` is that of `orderOf`. */
export function* evaluated({ terms: given, output, lengths }: Expression, searched: number): Plan<Term> {
  let terms = given;
  const labels = terms.map((term) => term.labels);
  const order = orderOf(labels, output, lengths, searched);
  const total = costOf(order);
  const room = Math.max(EINSUM_ROOM, sizeOfLabels(output, lengths), ...terms.map(({ array }) => array.size));
  let done = 0;
  for (const next of order) {
    const size = sizeOfLabels(next.kept, lengths);
    if (size > room) {
      const lengthOf = (label: string): number => lengths.get(label) as number;
      const longest = [...next.kept].reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
      const span = Math.max(1, Math.floor((lengthOf(longest) * room) / size));
      return yield* inStage(
        inSlices({ terms, output, lengths }, searched, longest, span),
        fn,
        done / total,
        1,
      );
    }
    const kept = terms.length > 2 ? next.kept : labelsWhere(output, (label) => next.kept.includes(label));
    const plan = contracted(terms[next.i], terms[next.j], kept);
    terms = afterContraction(terms, next, yield* inStage(plan, fn, done / total, (done + next.cost) / total));
    done += next.cost;
  }
  return terms[0];
}

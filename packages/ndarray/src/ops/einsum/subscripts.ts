// Reads einsum's subscripts. A label is one character, and each axis under an ellipsis gets one of its own.
import { show } from '../../core/checks.js';
import { type NDArray, viewOf } from '../../core/ndarray.js';
import { showShape } from '../../core/shape.js';

/** An array with a different label for each axis. */
export interface Term {
  readonly array: NDArray;
  readonly labels: string;
}

export type Lengths = ReadonlyMap<string, number>;

export interface Expression {
  /** They lack the axes of length 1, which broadcast. */
  readonly terms: Term[];
  readonly output: string;
  readonly lengths: Lengths;
}

const ELLIPSIS = '...';
const LABELS = /^[a-zA-Z]*(?:\.\.\.[a-zA-Z]*)?$/;
/** The label of the last axis under an ellipsis. Those of the axes before it follow, beyond the letters. */
const FIRST_UNNAMED = 0x80;

function unnamed(count: number): string {
  let labels = '';
  for (let i = count - 1; i >= 0; i--) labels += String.fromCharCode(FIRST_UNNAMED + i);
  return labels;
}

const describe = (label: string): string =>
  label.charCodeAt(0) < FIRST_UNNAMED ? `'${label}'` : `an axis under '${ELLIPSIS}'`;

function refuse(subscripts: string, fault: string): never {
  throw new RangeError(`einsum: in ${show(subscripts)}, ${fault}`);
}

/** The view of an operand along the diagonal of each repeated label. Notes its lengths. */
function termOf(
  subscripts: string,
  array: NDArray,
  all: string,
  p: number,
  lengths: Map<string, number>,
): Term {
  const shape: number[] = [];
  const strides: number[] = [];
  let labels = '';
  for (let axis = 0; axis < all.length; axis++) {
    const [label, length] = [all[axis], array.shape[axis]];
    const first = all.indexOf(label);
    const known = first < axis ? array.shape[first] : (lengths.get(label) ?? length);
    if (known !== length && (first < axis || (known !== 1 && length !== 1))) {
      refuse(
        subscripts,
        `${describe(label)} has length ${known}, and also ${length} in operand ${p} of shape ` +
          `${showShape(array.shape)}; make them equal`,
      );
    }
    if (length !== 1 || !lengths.has(label)) lengths.set(label, length);
    if (length === 1) continue;
    if (first < axis) strides[labels.indexOf(label)] += array.strides[axis];
    else {
      labels += label;
      shape.push(length);
      strides.push(array.strides[axis]);
    }
  }
  return { array: viewOf(array, shape, strides), labels };
}

/** With no arrow, the letters that occur once, in the order of their codes. */
function implicitOutput(inputs: string): string {
  const once = [...inputs].filter((c) => c >= 'A' && inputs.indexOf(c) === inputs.lastIndexOf(c));
  return ELLIPSIS + once.sort().join('');
}

function outputOf(subscripts: string, written: string, broadcast: number, lengths: Lengths): string {
  if (broadcast > 0 && !written.includes(ELLIPSIS))
    refuse(subscripts, `'${ELLIPSIS}' stands for axes that the output lacks; add it after the arrow`);
  const output = written.replace(ELLIPSIS, unnamed(broadcast));
  for (let axis = 0; axis < output.length; axis++) {
    const label = output[axis];
    if (!lengths.has(label)) refuse(subscripts, `no operand has the output's '${label}'; remove it`);
    if (output.indexOf(label) < axis) refuse(subscripts, `the output has '${label}' twice; name it once`);
  }
  return output;
}

export function parse(subscripts: unknown, operands: readonly NDArray[]): Expression {
  if (typeof subscripts !== 'string')
    throw new TypeError(`einsum: subscripts is ${show(subscripts)}; pass a string such as 'ij,jk->ik'`);
  const [inputs, written, surplus] = subscripts.replaceAll(' ', '').split('->');
  const lists = inputs.split(',');
  if (surplus !== undefined) refuse(subscripts, "there are several arrows; write '->' once");
  for (const list of [...lists, written ?? '']) {
    if (!LABELS.test(list))
      refuse(subscripts, `${show(list)} is not a list of axes; use letters, and '...' once`);
  }
  if (lists.length !== operands.length)
    refuse(
      subscripts,
      `there are labels for ${lists.length} operands, not ${operands.length}; pass one for each list`,
    );
  const lengths = new Map<string, number>();
  let broadcast = 0;
  const terms = operands.map((array, p) => {
    const open = lists[p].includes(ELLIPSIS);
    const spare = array.ndim - lists[p].length + (open ? ELLIPSIS.length : 0);
    if (spare < 0 || (spare > 0 && !open)) {
      refuse(
        subscripts,
        `${show(lists[p])} does not fit operand ${p} of shape ${showShape(array.shape)}; give each axis one label`,
      );
    }
    broadcast = Math.max(broadcast, spare);
    return termOf(
      subscripts,
      array,
      open ? lists[p].replace(ELLIPSIS, unnamed(spare)) : lists[p],
      p,
      lengths,
    );
  });
  return {
    terms,
    output: outputOf(subscripts, written ?? implicitOutput(inputs), broadcast, lengths),
    lengths,
  };
}

/** Those of `labels` that pass `test`, in order. */
export function labelsWhere(labels: string, test: (label: string) => boolean): string {
  let passed = '';
  for (let i = 0; i < labels.length; i++) if (test(labels[i])) passed += labels[i];
  return passed;
}

// Turns a node into a program that computes any block of it, from temporaries that are a block's size too.
//
// The root's axes that blocks cut are the program's variables. Each operation asks its inputs for just the
// indices that it needs, so a request passes down the graph as a span for each axis.
import { DTYPES, type DType, type TypedArray } from '../core/dtype.js';
import { type Shape, sizeOf } from '../core/shape.js';
import { costOf } from '../ops/elementwise/plan.js';
import { COST } from '../ops/tuning.js';
import { indexingOf, type Mapping, type Node, type Reducing, type View } from './graph.js';
import { BLOCK, IN_CACHE, MAX_BLOCK, MAX_REPEATS, REDUCING_BLOCK } from './tuning.js';

/** The indices `start + step × i`, where i covers the block's part of a variable, or else 0 to `length`. */
export interface Span {
  readonly variable: number;
  readonly start: number;
  readonly step: number;
  /** The most that a block has. */
  readonly length: number;
}

/** Where an operand is: in an array, or else in a slot of scratch. */
export interface Place {
  readonly dtype: DType;
  readonly data?: TypedArray;
  slot?: number;
  readonly offset: number;
  readonly strides: readonly number[];
  /** How far it moves for each index of each of the root's axes. */
  readonly moves?: readonly number[];
}

export interface Instruction {
  readonly operation: Mapping | Reducing;
  /** The size of the whole result, by which eager code would pick its loop. */
  readonly size: number;
  /** Those of the inputs. */
  readonly spans: readonly Span[];
  /** The result, then the inputs. The last instruction's result goes to the caller's place instead. */
  readonly places: readonly Place[];
}

export interface Program {
  readonly instructions: readonly Instruction[];
  /** The lengths of a full block. */
  readonly block: Shape;
  readonly slots: number;
  readonly slotBytes: number;
  /** Nanoseconds for each element of the root. */
  readonly cost: number;
}

export interface Read {
  readonly view: View;
  readonly spans: readonly Span[];
}

/** A program with its reads of stored nodes, or else the nodes to store before trying again. */
export type Compiled = { program: Program; reads: Read[] } | { missing: Node[] };

/** The boxes that a program will be asked for: their greatest lengths, and the axes that they may cut. */
export interface Demand {
  readonly lengths: Shape;
  readonly cuts: readonly boolean[];
}

const NONE = -1;
const whole = (length: number): Span => ({ variable: NONE, start: 0, step: 1, length });

/** Row-major strides for a block. A lane is dense only if it is in the whole, since dense lanes fold differently. */
function scratchStrides(node: Node, spans: readonly Span[]): [strides: number[], size: number] {
  const strides = spans.map(() => 0);
  let size = 1;
  for (let axis = spans.length - 1; axis >= 0; axis--) {
    strides[axis] = size;
    size *= size === 1 && node.shape[axis] > 1 ? Math.max(spans[axis].length, 2) : spans[axis].length;
  }
  return [strides, size];
}

function coincide(a: Place, b: Place, spans: readonly Span[]): boolean {
  const inStep = spans.every(({ length }, axis) => length === 1 || a.strides[axis] === b.strides[axis]);
  return inStep && a.dtype === b.dtype && a.offset === b.offset;
}

/** The instructions for blocks of one shape. Until `finish`, a slot is the number of the instruction that fills it. */
class Listing {
  readonly instructions: Instruction[] = [];
  readonly reads: Read[] = [];
  readonly missing = new Set<Node>();
  /** The elements of the largest temporary or slice of an input, whether or not it was refused. */
  largest = 1;
  private slotBytes = 0;
  private readonly listed = new Map<Node, Map<string, Place>>();
  private readonly variables: number;

  constructor(
    private readonly root: Node,
    private readonly spans: readonly Span[],
  ) {
    this.variables = spans.filter(({ variable }) => variable !== NONE).length;
    this.emit(root, spans, undefined);
  }

  finish(): Program {
    const { instructions, slotBytes } = this;
    const lastUse = instructions.map(() => 0);
    for (const [i, { places }] of instructions.entries())
      for (const { slot } of places) if (slot !== undefined) lastUse[slot] = i;
    const free: number[] = [];
    const assigned: number[] = [];
    let slots = 0;
    let cost = 0;
    for (const [i, { operation, spans, places }] of instructions.entries()) {
      const [result, ...inputs] = places;
      const dying = new Set(
        inputs.flatMap(({ slot }) => (slot !== undefined && lastUse[slot] === i ? slot : [])),
      );
      // Writing over an input that is read for the last time keeps less in the cache, and saved up to 15%.
      const reused = [...dying].find(
        (slot) =>
          operation.name !== 'copy' &&
          operation.kind === 'map' &&
          inputs.every((input) => input.slot !== slot || coincide(input, result, spans)),
      );
      assigned.push(reused === undefined ? (free.pop() ?? slots++) : assigned[reused]);
      for (const slot of dying) if (slot !== reused) free.push(assigned[slot]);
      for (const place of places) if (place.slot !== undefined) place.slot = assigned[place.slot];
      const each = operation.kind === 'map' ? costOf(operation.name) * IN_CACHE : COST.fold;
      cost += each * sizeOf(spans.map(({ length }) => length));
    }
    const block = this.spans.map(({ length }) => length);
    return { instructions, block, slots, slotBytes, cost: cost / sizeOf(block) };
  }

  /** `outer` is the outermost reduction, other than the root, that this node is computed for. */
  private emit(node: Node, spans: readonly Span[], outer: Node | undefined): Place {
    const operation = node.operation as Mapping | Reducing;
    const reduces = operation.kind === 'reduce';
    const asked = reduces
      ? spans.map((span, axis) => (operation.isReduced[axis] ? whole(node.inputs[0].shape[axis]) : span))
      : spans;
    const within = outer ?? (reduces && node !== this.root ? node : undefined);
    const elements = sizeOf(asked.map(({ length }) => length));
    this.largest = Math.max(this.largest, elements);
    const inputs: Place[] = [];
    if (elements > MAX_BLOCK) this.missing.add(within ?? node);
    else for (const view of node.inputs) inputs.push(this.placeOf(view, asked, within));
    const [strides, size] = scratchStrides(node, spans);
    this.slotBytes = Math.max(this.slotBytes, size * DTYPES[node.dtype].bytes);
    const result = { dtype: node.dtype, slot: this.instructions.length, offset: 0, strides };
    this.instructions.push({
      operation,
      size: sizeOf(node.shape),
      spans: asked,
      places: [result, ...inputs],
    });
    return result;
  }

  private placeOf(view: View, spans: readonly Span[], outer: Node | undefined): Place {
    const { node } = view;
    if (node.stored) return this.storedPlace(view, spans, node.stored.data);
    const indexing = indexingOf(view);
    if (!indexing) return this.lacking(node);
    const { origin, axes } = indexing;
    const asked = origin.map((start): Span => ({ variable: NONE, start, step: 1, length: 1 }));
    // An axis that is read whole is computed whole, so that all its slices share the work.
    const isWhole = spans.map(({ variable, length }) => variable === NONE && length > 1);
    for (const [i, along] of axes.entries()) {
      if (!along) continue;
      const { axis, step } = along;
      const span = spans[i];
      asked[axis] = isWhole[i]
        ? whole(node.shape[axis])
        : { ...span, start: origin[axis] + step * span.start, step: step * span.step };
    }
    const source = this.computed(node, asked, outer);
    if (!source) return this.lacking(node);
    let offset = 0;
    const strides = axes.map((along, i) => {
      if (!along) return 0;
      const unit = source.strides[along.axis];
      if (!isWhole[i]) return unit;
      offset += origin[along.axis] * unit;
      return along.step * unit;
    });
    return { dtype: node.dtype, slot: source.slot, offset, strides };
  }

  /** Undefined if the node is better stored, or must be. */
  private computed(node: Node, spans: readonly Span[], outer: Node | undefined): Place | undefined {
    if (node.operation?.kind === 'reduce' && node.operation.across === undefined) return undefined;
    // Many blocks would compute the same elements of a node that is broadcast along a variable.
    if (spans.filter(({ variable }) => variable !== NONE).length < this.variables) return undefined;
    const places = this.listed.get(node) ?? new Map<string, Place>();
    this.listed.set(node, places);
    let key = '';
    for (const { variable, start, step, length } of spans) key += `${variable} ${start} ${step} ${length},`;
    if (!places.has(key) && places.size < MAX_REPEATS) places.set(key, this.emit(node, spans, outer));
    return places.get(key);
  }

  private storedPlace(view: View, spans: readonly Span[], data: TypedArray): Place {
    this.reads.push({ view, spans });
    const moves = this.spans.map(() => 0);
    let { offset } = view;
    const strides = spans.map(({ variable, start, step }, axis) => {
      const stride = view.strides[axis];
      offset += start * stride;
      if (variable !== NONE) moves[variable] = step * stride;
      return step * stride;
    });
    return { dtype: view.node.dtype, data, offset, strides, moves };
  }

  private lacking(node: Node): Place {
    this.missing.add(node);
    return { dtype: node.dtype, offset: 0, strides: [] };
  }
}

/** Blocks take one index of each axis before some axis, several of that one, and all they may of the later ones. */
export function compile(root: Node, { lengths, cuts }: Demand): Compiled {
  const list = (cutAxis: number, count: number): Listing =>
    new Listing(
      root,
      lengths.map((most, axis) => {
        const length = axis < cutAxis ? 1 : axis === cutAxis ? count : most;
        return { variable: cuts[axis] || length < most ? axis : NONE, start: 0, step: 1, length };
      }),
    );
  let axis = NONE;
  let listing = list(axis, 1);
  // One index of each axis in turn, until the temporaries are small enough.
  while (axis + 1 < lengths.length && listing.largest > (axis === NONE ? BLOCK : MAX_BLOCK))
    listing = list(++axis, 1);
  if (axis !== NONE && listing.missing.size === 0) {
    const reduces = listing.instructions.some(({ operation }) => operation.kind === 'reduce');
    const count = Math.min(lengths[axis], Math.floor((reduces ? REDUCING_BLOCK : BLOCK) / listing.largest));
    const wider = count > 1 ? list(axis, count) : listing;
    if (wider.missing.size === 0) listing = wider;
  }
  if (listing.missing.size > 0) return { missing: [...listing.missing].sort((a, b) => a.id - b.id) };
  return { program: listing.finish(), reads: listing.reads };
}

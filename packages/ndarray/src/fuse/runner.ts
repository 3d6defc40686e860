// Runs a program on one thread, a block at a time.
import { castInto, type TypedOperand } from '../core/cast.js';
import { DTYPES, type DType, type TypedArray } from '../core/dtype.js';
import { type Block, forEachBlock, type Loop } from '../core/loop.js';
import { createArray, NDArray } from '../core/ndarray.js';
import { checkpoint, runInline } from '../core/plan.js';
import type { Shape } from '../core/shape.js';
import { driveLoop } from '../ops/elementwise/pass.js';
import { IN_BLOCK, type InBlock } from '../ops/reductions/axes.js';
import { REDUCTIONS } from '../ops/reductions/plans.js';
import type { Instruction, Program } from './compile.js';
import type { Mapping, Reducing } from './graph.js';
import { KEPT_SCRATCH_BYTES, KEPT_SHAPES } from './tuning.js';

/** An instruction for blocks of one shape. It takes the position of each operand. */
type Action = (positions: readonly number[]) => void;

/** The layout is classified once, and only the positions change from block to block. */
function mapAction(
  operation: Mapping,
  size: number,
  shape: Shape,
  operands: readonly TypedOperand[],
): Action {
  const parts: { loop: Loop; block: Block; offsets: number[] }[] = [];
  driveLoop(operation, size, shape, operands, (_shape, _operands, loop, tileSide) => {
    const note: Loop = (block) => {
      parts.push({ loop, block: { ...block, offset: block.offset.slice() }, offsets: block.offset.slice() });
    };
    forEachBlock(shape, operands, note, tileSide);
  });
  return (positions) => {
    for (const { loop, block, offsets } of parts) {
      for (let p = 0; p < offsets.length; p++) block.offset[p] = positions[p] + offsets[p];
      loop(block);
    }
  };
}

function reduceAction(
  { name, options, across }: Reducing,
  shape: Shape,
  [to, from]: readonly TypedOperand[],
): Action {
  // A plan asks for the same arrays in the same order for each block.
  const arrays: NDArray[] = [];
  let used = 0;
  const inBlock: InBlock = {
    across: across as boolean,
    create(dtype, lengths) {
      arrays[used] ??= createArray(dtype, lengths, name);
      return arrays[used++] as never;
    },
  };
  const inOrder = { ...options, [IN_BLOCK]: inBlock } as never;
  return (positions) => {
    used = 0;
    const input = new NDArray(from.dtype, from.data, shape, from.strides, positions[1]);
    const result = runInline(REDUCTIONS[name](input, inOrder)) as NDArray;
    castInto(
      result.shape,
      { dtype: to.dtype, data: to.data, strides: to.strides, offset: positions[0] },
      result,
    );
  };
}

let kept = new ArrayBuffer(0);

/** Programs share it, since nothing stays there from one chunk to the next. */
function scratchOf(bytes: number): ArrayBuffer {
  if (bytes <= kept.byteLength) return kept;
  const scratch = new ArrayBuffer(bytes);
  if (bytes <= KEPT_SCRATCH_BYTES) kept = scratch;
  return scratch;
}

/** Whole cache lines, and one more, so that slots of a round size do not compete for the cache's sets. */
const padded = (bytes: number): number => 64 * Math.ceil(bytes / 64 + 1);

/** Where a program's results go: an array, or else as many elements of scratch. */
export interface Target {
  readonly dtype: DType;
  readonly data: TypedArray | number;
  readonly strides: readonly number[];
}

export class Runner {
  /** The target's memory. */
  readonly data: TypedArray;
  /** For each instruction. Their offsets are 0, and `origins` has the positions for a block at index 0. */
  private readonly operands: TypedOperand[][];
  private readonly origins: number[][];
  private readonly positions: number[][];
  private readonly actions = new Map<string, Action[]>();

  constructor(
    private readonly program: Program,
    private readonly target: Target,
  ) {
    const { instructions, slots } = program;
    const slotBytes = padded(program.slotBytes);
    const { Data, bytes } = DTYPES[target.dtype];
    const own = typeof target.data === 'number' ? target.data : 0;
    const scratch = scratchOf(slots * slotBytes + padded(own * bytes));
    this.data = typeof target.data === 'number' ? new Data(scratch, slots * slotBytes, own) : target.data;
    this.operands = instructions.map(({ places }) =>
      places.map(({ dtype, data, slot = 0, strides }) => ({
        dtype,
        data: data ?? new DTYPES[dtype].Data(scratch, slot * slotBytes, slotBytes / DTYPES[dtype].bytes),
        strides,
        offset: 0,
      })),
    );
    this.operands[instructions.length - 1][0] = {
      dtype: target.dtype,
      data: this.data,
      strides: target.strides,
      offset: 0,
    };
    this.origins = instructions.map(({ places }) => places.map(({ offset }) => offset));
    this.positions = this.origins.map((origins) => origins.slice());
  }

  /** Computes the box of `lengths` from index `start`. Its first element goes to `position` of the target. */
  fill(start: readonly number[], lengths: Shape, position: number, axis = 0): void {
    const { block } = this.program;
    while (axis < block.length && lengths[axis] <= block[axis]) axis++;
    if (axis === block.length) {
      this.runBlock(start, lengths, position);
      return;
    }
    const [from, part] = [start.slice(), lengths.slice()];
    for (let done = 0; done < lengths[axis]; done += block[axis]) {
      from[axis] = start[axis] + done;
      part[axis] = Math.min(block[axis], lengths[axis] - done);
      this.fill(from, part, position + done * this.target.strides[axis], axis + 1);
    }
  }

  private runBlock(start: readonly number[], lengths: Shape, position: number): void {
    const { instructions } = this.program;
    const actions = this.actionsFor(lengths);
    for (let i = 0; i < instructions.length; i++) {
      const { places } = instructions[i];
      const positions = this.positions[i];
      for (let p = 1; p < places.length; p++) {
        const { moves } = places[p];
        if (!moves) continue;
        let at = this.origins[i][p];
        for (let axis = 0; axis < moves.length; axis++) at += start[axis] * moves[axis];
        positions[p] = at;
      }
      if (i === instructions.length - 1) positions[0] = position;
      actions[i](positions);
      checkpoint();
    }
  }

  private actionsFor(lengths: Shape): Action[] {
    const key = lengths.join();
    let actions = this.actions.get(key);
    if (actions) return actions;
    actions = this.program.instructions.map(({ operation, size, spans }: Instruction, i) => {
      const shape = spans.map(({ variable, length }) => (variable < 0 ? length : lengths[variable]));
      return operation.kind === 'map'
        ? mapAction(operation, size, shape, this.operands[i])
        : reduceAction(operation, shape, this.operands[i]);
    });
    if (this.actions.size >= KEPT_SHAPES) this.actions.clear();
    this.actions.set(key, actions);
    return actions;
  }
}

/** A symbol is not sent to other threads. With a WeakMap, small calls spent much of their time in collections. */
const RUNNER = Symbol('runner');

/** Each step has a program of its own, whose runner is made once on each thread that is sent the step. */
export function runnerFor(program: Program, target: Target): Runner {
  const holder = program as { [RUNNER]?: Runner };
  holder[RUNNER] ??= new Runner(program, target);
  return holder[RUNNER];
}

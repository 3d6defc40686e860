// The `where` option of searches: a mask of the rows that may be found.

import { toOperand } from '../core/convert.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import { allocate } from '../core/storage.js';
import { PANEL } from '../kernels/constants/distance.js';
import type { Visibility } from '../kernels/distance-contract.js';
import { CHUNK_VALUES } from '../rows/tuning.js';
import type { RowList } from './scan/query-block.js';

export function toMask(fn: string, where: ArrayInput, rows: number): NDArray {
  const mask = toOperand(fn, 'where', where);
  if (mask.dtype !== 'bool' && mask.size > 0)
    throw new TypeError(
      `${fn}: where is ${mask.dtype}; pass a bool for each row of data, such as labels.equal(3)`,
    );
  if (mask.ndim !== 1 || mask.size !== rows)
    throw new RangeError(
      `${fn}: where has shape ${showShape(mask.shape)} but data has ${rows} rows; pass a bool for each row`,
    );
  return mask;
}

interface MaskArgs {
  readonly mask: NDArray;
  readonly out?: Int32Array;
  /** With `out`, where each chunk's rows go in that list. Without it, `out` gets a time of removal for each row. */
  readonly starts?: readonly number[];
}

const maskTask = defineTask('knn.mask', ({ mask, out, starts }: MaskArgs, chunk): number => {
  const {
    offset,
    strides: [stride],
    size,
  } = mask;
  const data = mask.data as Uint8Array;
  const [first, end] = [chunk * CHUNK_VALUES, Math.min((chunk + 1) * CHUNK_VALUES, size)];
  let count = 0;
  if (!out) for (let row = first; row < end; row++) count += +(data[offset + row * stride] !== 0);
  else if (!starts) for (let row = first; row < end; row++) out[row] = +(data[offset + row * stride] === 0);
  else
    for (let row = first, at = starts[chunk]; row < end; row++)
      if (data[offset + row * stride] !== 0) out[at++] = row;
  return count;
});

function maskStep(args: MaskArgs): Plan<number[]> {
  return step(maskTask, args, { chunks: Math.ceil(args.mask.size / CHUNK_VALUES), cost: args.mask.size });
}

/** The rows that a mask lets through, in either form that searches take. */
export class Selection {
  private constructor(
    private readonly mask: NDArray,
    private readonly starts: readonly number[],
    readonly count: number,
  ) {}

  static *of(mask: NDArray): Plan<Selection> {
    let count = 0;
    const starts = (yield* maskStep({ mask })).map((own) => {
      count += own;
      return count - own;
    });
    return new Selection(mask, starts, count);
  }

  *list(): Plan<RowList> {
    const rows = allocate('int32', this.count + PANEL);
    yield* maskStep({ mask: this.mask, out: rows, starts: this.starts });
    return { rows, count: this.count };
  }

  *visibility(): Plan<Visibility> {
    const { mask } = this;
    const removedAt = allocate('int32', mask.size);
    yield* maskStep({ mask, out: removedAt });
    return { removedAt, moments: Int32Array.of(mask.size, 1) };
  }
}

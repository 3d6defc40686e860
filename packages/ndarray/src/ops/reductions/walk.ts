// Cuts the lanes of a strided array into groups, so that a task can find any group from its number.

/** An axis with one stride for each operand, the source's first. */
export interface Axis {
  readonly length: number;
  readonly strides: readonly number[];
}

/** Axes in the same order, without those of length 1, and with neighbours merged wherever all strides allow. */
export function mergeAxes(axes: readonly Axis[]): Axis[] {
  const merged: Axis[] = [];
  for (const axis of axes) {
    if (axis.length === 1) continue;
    const outer = merged.at(-1);
    if (outer?.strides.every((stride, p) => stride === axis.strides[p] * axis.length)) {
      merged[merged.length - 1] = { length: outer.length * axis.length, strides: axis.strides };
    } else merged.push(axis);
  }
  return merged;
}

/** Removes and returns the axis for an inner loop: the densest of at least `enough`, or else the longest. */
export function takeInner(axes: Axis[], enough: number): Axis {
  let best = 0;
  for (let i = 1; i < axes.length; i++) {
    const [a, b] = [axes[i], axes[best]];
    const bothLong = a.length >= enough && b.length >= enough;
    if (bothLong ? Math.abs(a.strides[0]) < Math.abs(b.strides[0]) : a.length > b.length) best = i;
  }
  return axes.splice(best, 1)[0] ?? { length: 1, strides: [0, 0, 0] };
}

export function countOf(axes: readonly Axis[]): number {
  let count = 1;
  for (const { length } of axes) count *= length;
  return count;
}

/** How far operand `p` has moved at the row-major `index` over `axes`. */
export function offsetAt(axes: readonly Axis[], index: number, p: number): number {
  let offset = 0;
  for (let axis = axes.length - 1, rest = index; axis >= 0; axis--) {
    const { length, strides } = axes[axis];
    const next = Math.floor(rest / length);
    offset += (rest - next * length) * strides[p];
    rest = next;
  }
  return offset;
}

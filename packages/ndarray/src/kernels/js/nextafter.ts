// The float after `x` in the direction of `target`. Floats of one sign are in the order of their bits.

const double = new Float64Array(1);
const single = new Float32Array(double.buffer);
const words = new Uint32Array(double.buffer);

/** 1 to go away from zero and -1 to go towards it, with no branch to guess. */
const stepOf = (x: number, target: number): number => 1 - 2 * (+(x < target) ^ +(x > 0));

export function nextafter(x: number, target: number): number {
  if (x === target) return target;
  if (Number.isNaN(x) || Number.isNaN(target)) return Number.NaN;
  if (x === 0) return Math.sign(target) * Number.MIN_VALUE;
  double[0] = x;
  const low = words[0] + stepOf(x, target);
  words[0] = low;
  words[1] += Math.floor(low / 2 ** 32);
  return double[0];
}

export function nextafterFloat32(x: number, target: number): number {
  if (x === target) return target;
  if (Number.isNaN(x) || Number.isNaN(target)) return Number.NaN;
  if (x === 0) return Math.sign(target) * 2 ** -149;
  single[0] = x;
  words[0] += stepOf(x, target);
  return single[0];
}

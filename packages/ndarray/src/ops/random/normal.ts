// Normal deviates by Marsaglia and Tsang's ziggurat. Engines round Math.log and Math.exp differently,
// so only +, -, *, / and square roots are used here: IEEE 754 fixes their every bit.
import type { RandomBits } from '../../core/random.js';

const LAYERS = 256;
/** Where the tail starts, and the area of each layer, for 256 layers under exp(-x²/2). */
const TAIL = 3.654152885361009;
const AREA = 0.004928673233974658;
/** exp(-TAIL²/2). */
const TAIL_HEIGHT = 0.001260285930498598;

/** The natural logarithm of `x` in (0, 1], to a few units in the last place. */
function log(x: number): number {
  let exponent = 0;
  let m = x;
  for (; m < Math.SQRT1_2; m *= 2) exponent--;
  // log m = 2 atanh s with |s| < 0.172, so terms past s²¹ are below rounding.
  const s = (m - 1) / (m + 1);
  let series = 0;
  for (let k = 21; k > 0; k -= 2) series = series * (s * s) + 1 / k;
  return 2 * s * series + exponent * Math.LN2;
}

/** Layer `i` spans `width[i]` either side of 0, from `height[i]` up to `height[i + 1]`. */
const width = new Float64Array(LAYERS + 1);
const height = new Float64Array(LAYERS + 1);

function buildLayers(): void {
  width[0] = AREA / TAIL_HEIGHT;
  width[1] = TAIL;
  height[1] = TAIL_HEIGHT;
  for (let i = 2; i < LAYERS; i++) {
    height[i] = height[i - 1] + AREA / width[i - 1];
    width[i] = Math.sqrt(-2 * log(height[i]));
  }
  height[LAYERS] = 1;
}

function tail(bits: RandomBits): number {
  for (;;) {
    const x = -log(1 - bits.float64()) / TAIL;
    if (-2 * log(1 - bits.float64()) > x * x) return TAIL + x;
  }
}

/** Settles `block[i]`, a point outside its layer's core. False means that it must be drawn again. */
function settle(bits: RandomBits, layer: number, block: Float64Array, i: number): boolean {
  const x = block[i];
  if (layer === 0) {
    block[i] = Math.sign(x) * tail(bits);
    return true;
  }
  const y = height[layer] + bits.float64() * (height[layer + 1] - height[layer]);
  return -2 * log(y) > x * x;
}

export function fillNormal(bits: RandomBits, block: Float64Array, loc: number, scale: number): void {
  if (width[0] === 0) buildLayers();
  for (let i = 0; i < block.length; ) {
    // The low 8 bits choose the layer, and 53 others the place in it, from -1 to 1.
    const low = bits.uint32();
    const layer = low & 255;
    const place = ((bits.uint32() | 0) * 0x200000 + (low >>> 11) + 0.5) * Number.EPSILON;
    const x = place * width[layer];
    block[i] = x;
    if (Math.abs(x) < width[layer + 1] || settle(bits, layer, block, i)) i++;
  }
  if (loc !== 0 || scale !== 1) for (let i = 0; i < block.length; i++) block[i] = loc + scale * block[i];
}

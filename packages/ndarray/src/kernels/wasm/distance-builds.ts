// The distance module is built twice: for plain SIMD128, and with 8-bit codes for relaxed SIMD.
import { binary as plain } from '../../generated/wasm-distance.js';
import { binary as relaxed } from '../../generated/wasm-distance-relaxed.js';
import { decode } from './scratch.js';
import { Staging } from './staging.js';

/**
 * How 8-bit codes are multiplied: by the instruction that adds four products to a sum, or by the one that adds
 * pairs. The first takes finer codes for its targets.
 */
export type NarrowDots = 'fused' | 'paired';

/**
 * The first is slower than 16-bit codes where the engine has to emulate it, as on x86 without AVX-VNNI. Such a
 * one gives itself away by saturating on a byte outside 0 to 127, which AVX-VNNI reads as unsigned and ARM as signed.
 * The sum starts at 1, since Node 20's baseline compiler loses it.
 */
function bestDots({ exports }: Staging): NarrowDots {
  return [1 + 4 * -128 * 255, 1 + 4 * -128 * -1].includes(exports.dotOfFour(1, -128, 255))
    ? 'fused'
    : 'paired';
}

/** The best build that this engine accepts. `dots` is missing if that has no 8-bit codes. */
export function loadDistance(wanted?: NarrowDots): { wasm: Staging; dots?: NarrowDots } {
  const bytes = decode(relaxed);
  if (!WebAssembly.validate(bytes)) return { wasm: new Staging(plain) };
  const wasm = new Staging(bytes);
  const dots = wanted ?? bestDots(wasm);
  wasm.exports.useFusedDots(+(dots === 'fused'));
  return { wasm, dots };
}

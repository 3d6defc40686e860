import { dotLoops } from '../generated/dots.js';
import { kernelFamily } from './backend.js';
import type { Dots, DotsKernel } from './dots-contract.js';
import { nativeDots } from './native/dots.js';
import { KERNEL_SIZE } from './tuning.js';

const jsDots: DotsKernel = (dots) => dotLoops[dots.dtype](dots);

// Most elements are used once, so copying them into wasm would cost more than SIMD saves.
const fastest = kernelFamily({ js: () => jsDots, native: nativeDots });

export function rowDots(dots: Dots): void {
  (dots.n * dots.k < KERNEL_SIZE ? jsDots : fastest())(dots);
}

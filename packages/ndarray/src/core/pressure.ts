// V8 does not count shared buffers as memory pressure, so dropped ones would pile up without
// limit. An untouched plain buffer does count and costs no pages: dropping one after every so
// many shared bytes makes V8 collect.

const NUDGE_EVERY = 96 * 2 ** 20;
const NUDGE_BYTES = 256 * 2 ** 20;

// Stored where the optimiser cannot prove it unused.
const sink: { buffer?: ArrayBuffer } = {};
let sinceNudge = 0;

/** Asks V8 to collect soon. */
export function nudgeCollector(): void {
  sinceNudge = 0;
  try {
    sink.buffer = new ArrayBuffer(NUDGE_BYTES);
  } catch {
    // Out of address space: V8 collected before it gave up, which is all that was wanted.
  }
  sink.buffer = undefined;
}

/** Records shared bytes that this thread allocated or received. */
export function notePressure(bytes: number): void {
  sinceNudge += bytes;
  if (sinceNudge >= NUDGE_EVERY) nudgeCollector();
}

// V8 does not count shared buffers as memory pressure, so dropped ones would pile up without
// limit. After every so many shared bytes, this thread makes V8 collect: the young generation,
// which is cheap and where most arrays die, and the whole heap only when memory keeps growing.
import { CHECK_EVERY, HEAP_SHARE, HURRIED_MS, MIN_GROWTH } from './tuning.js';

const NUDGE_BYTES = 256 * 2 ** 20;

// Garbage comes in rounds of 1 MB, and enough rounds to fill the largest default young generation.
const GARBAGE_LENGTH = 2 ** 13;
const GARBAGE_PER_ROUND = 16;
const MAX_ROUNDS = 80;

// Stored where the optimiser cannot prove it unused.
const sink: { garbage?: unknown } = {};
let sinceCheck = 0;
let checkedAt = 0;
/** How many checks in a row have found too much growth. */
let overruns = 0;
let lowestResident = Number.POSITIVE_INFINITY;
// Resident memory alone would miss garbage that fills blocks which the allocator kept from earlier.
let lowestAllocated = Number.POSITIVE_INFINITY;

/** Asks V8 for a full collection soon. An untouched plain buffer counts as pressure, and costs no pages. */
export function nudgeCollector(bytes: number = NUDGE_BYTES): void {
  try {
    sink.garbage = new ArrayBuffer(bytes);
  } catch {
    // Out of address space: V8 collected before it gave up, which is all that was wanted.
  }
  sink.garbage = undefined;
}

/** Has V8 collect now, as it does under pressure of half the heap's limit. Node tells that limit from 20.16. */
function collectAll(): void {
  const v8 = globalThis.process?.getBuiltinModule?.('node:v8');
  nudgeCollector(NUDGE_BYTES + Math.floor((v8?.getHeapStatistics().heap_size_limit ?? 0) / 2));
}

/** Undefined in a browser, and where the system does not tell. */
function memoryUsage(): { rss: number; heapUsed: number; arrayBuffers: number } | undefined {
  try {
    return globalThis.process?.memoryUsage();
  } catch {
    return undefined;
  }
}

/**
 * Makes garbage until the heap shrinks. It makes copies, since V8 may decide that what a `new Array`
 * makes is long-lived, and put it straight into the old generation from then on.
 */
function collectYoung(heapUsed: number): void {
  const original = new Array(GARBAGE_LENGTH);
  for (let round = 0, before = 0, now = heapUsed; round < MAX_ROUNDS && now > before; round++) {
    for (let i = 0; i < GARBAGE_PER_ROUND; i++) sink.garbage = original.slice();
    before = now;
    now = memoryUsage()?.heapUsed ?? 0;
  }
  sink.garbage = undefined;
}

/** Records shared bytes that this thread allocated or received. */
export function notePressure(bytes: number): void {
  sinceCheck += bytes;
  if (sinceCheck < CHECK_EVERY) return;
  sinceCheck = 0;
  const hurried = Date.now() - checkedAt < HURRIED_MS;
  const usage = memoryUsage();
  const budget = Math.max(MIN_GROWTH, (usage?.heapUsed ?? 0) * HEAP_SHARE);
  const growth = usage
    ? Math.max(usage.rss - lowestResident, usage.arrayBuffers - lowestAllocated)
    : Infinity;
  if (usage && growth < budget) {
    lowestResident = Math.min(lowestResident, usage.rss);
    lowestAllocated = Math.min(lowestAllocated, usage.arrayBuffers);
    overruns = 0;
    collectYoung(usage.heapUsed);
  } else {
    lowestResident = usage?.rss ?? 0;
    // The nudge's own buffer is no growth, so the next check starts this count.
    lowestAllocated = Number.POSITIVE_INFINITY;
    // All that arrives while V8 marks in the background survives that collection. Marking is slow for a
    // large heap, and on a busy machine, where the last nudge has then had no effect.
    const lagging = ++overruns % 2 === 0;
    if (hurried && (budget > MIN_GROWTH || lagging)) collectAll();
    else nudgeCollector();
  }
  checkedAt = Date.now();
}

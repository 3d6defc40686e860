// Finds the n-th prime with a segmented sieve on every core.
//   npx tsx examples/primes.ts [n]
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';

/** Numbers in a segment. It takes a byte for each odd one, which fits the second-level cache. */
const SEGMENT = 2 ** 19;

interface Sieve {
  /** The odd primes up to the square root of the limit. */
  readonly divisors: Int32Array;
  /** Stop at this many primes, counted from the segment's start. */
  readonly enough: number;
}

/** How many primes lie from an even `start` up to `end`, and the last of them. It uses nothing from outside. */
function sieve(start: number, end: number, { divisors, enough }: Sieve): { count: number; last: number } {
  // Entry i stands for start + 2i + 1.
  const composite = new Uint8Array(Math.floor((end - start) / 2));
  for (const p of divisors) {
    if (p * p >= end) break;
    const factor = Math.max(p, Math.ceil(start / p));
    const first = p * (factor % 2 ? factor : factor + 1);
    for (let i = (first - start) >> 1; i < composite.length; i += p) composite[i] = 1;
  }
  let count = 0;
  let i = 0;
  for (; i < composite.length && count < enough; i++) count += 1 - composite[i];
  // 1 is never crossed out, and stands in for 2.
  return { count, last: Math.max(start + 2 * composite.lastIndexOf(0, i - 1) + 1, 2) };
}

function oddPrimesUpTo(limit: number): number[] {
  const primes: number[] = [];
  for (let odd = 3; odd <= limit; odd += 2) {
    const divisor = primes.find((p) => p * p > odd || odd % p === 0);
    if (!divisor || odd % divisor) primes.push(odd);
  }
  return primes;
}

const n = Number(process.argv[2] ?? 1e8);
if (!Number.isInteger(n) || n < 1 || n > 1e10) {
  console.error(`primes: n is ${process.argv[2]}; use a whole number from 1 to 1e10`);
  process.exit(1);
}

const pool = createPool();
const started = performance.now();
// From the sixth on, the n-th prime is below n (ln n + ln ln n).
const limit = n < 6 ? 12 : Math.ceil(n * (Math.log(n) + Math.log(Math.log(n)))) + 1;
// A new array's `data` is just its elements, on memory that the workers share.
const divisors = nd.array(oddPrimesUpTo(Math.sqrt(limit)), { dtype: 'int32' }).data;
const segments = await pool.forRange(limit, sieve, {
  args: { divisors, enough: SEGMENT },
  chunkSize: SEGMENT,
});

// The counts come in order, so they lead to the one segment that holds the answer.
let enough = n;
let start = 0;
for (let i = 0; segments[i].count < enough; i++, start += SEGMENT) enough -= segments[i].count;
const { last } = sieve(start, Math.min(start + SEGMENT, limit), { divisors, enough });

const seconds = ((performance.now() - started) / 1000).toFixed(2);
console.log(`Prime number ${n.toLocaleString('en-US')} is ${last.toLocaleString('en-US')}.`);
console.log(`Sieved ${segments.length} segments on ${pool.workers} workers in ${seconds} s.`);

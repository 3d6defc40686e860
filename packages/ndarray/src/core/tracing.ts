// While `fuse` runs a function on stand-ins for its arrays, the operations report here instead of computing.
import type { DType } from './dtype.js';
import type { Layout } from './layout.js';
import type { Shape } from './shape.js';

export interface Tracer {
  /** Whether `value` is a stand-in. */
  owns(value: unknown): boolean;
  /** Refuses a stand-in as an input of `fn`, unless that function can be traced. */
  admit(fn: string, value: unknown): void;
  /** Refuses a write by `fn` to a stand-in, or to memory that a recorded operation has yet to read. */
  checkWrite(fn: string, target: Layout): void;
  /** Notes an operand of an elementwise function, and gives the value to use for it. */
  operand<Value>(fn: string, value: Value): Value;
  view<A extends Layout>(of: A, layout: Layout): A;
  /** A stand-in for the result of an elementwise function, whose passes `record` is then given. */
  result(dtype: DType, shape: Shape): Layout;
  record(passes: readonly object[]): void;
  reduce(name: string, a: unknown, options: unknown): unknown;
}

export let tracer: Tracer | undefined;

export function withTracer<Result>(active: Tracer, run: () => Result): Result {
  const outer = tracer;
  tracer = active;
  try {
    return run();
  } finally {
    tracer = outer;
  }
}

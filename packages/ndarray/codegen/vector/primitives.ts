// The vector form of each function in src/kernels/js/math/primitives.ts, and of those of Math.
import { ROOT_HALF, ROUNDER } from '../../src/kernels/js/math/primitives.js';
import { bitsOf, type Graph, isStep, type Table, type Value } from './graph.js';

export const SIGN: bigint = 1n << 63n;
const ROOT_HALF_BITS = BigInt(ROOT_HALF) << 32n;

/** `nameOf` registers a table for the loops to read. */
export function primitives(
  graph: Graph,
  nameOf: (table: Table) => string,
): Record<string, (...operands: never[]) => Value> {
  const step = graph.step.bind(graph);
  const left = (x: Value, by: number): Value => step('shiftLeft', [x], by);
  const right = (x: Value, by: number): Value => step('shiftRight', [x], by);
  /** A number whose low bits hold the whole number k in two's complement. `nearest` has made one already. */
  const integer = (k: Value): Value =>
    isStep(k) && k.operator === 'subtract' && k.operands[1] === ROUNDER
      ? k.operands[0]
      : step('add', [k, ROUNDER]);
  /** Placing an integer below 2^52 converts it with no integer instruction. */
  const whole = (bits: Value, bias: number): Value =>
    step('subtract', [step('or', [bits, 2 ** 52]), 2 ** 52 + bias]);
  const powerOfTwo = (bits: Value): Value => step('addBits', [left(bits, 52), 1]);
  /** Moves √½ to 1, so that the exponent field changes there. */
  const recentred = (x: Value): Value => step('addBits', [x, bitsOf(1) - ROOT_HALF_BITS]);
  const horner = (terms: Table, x: Value): Value =>
    terms.length === 1 ? terms[0] : step('add', [terms[0], step('multiply', [x, horner(terms.slice(1), x)])]);

  return {
    'Math.abs': (x: Value) => step('and', [x, SIGN - 1n]),
    'Math.sqrt': (x: Value) => step('sqrt', [x]),
    'Math.fround': (x: Value) => step('toFloat32', [x]),
    nearest: (x: Value) => step('subtract', [step('add', [x, ROUNDER]), ROUNDER]),
    twoTo: (k: Value) => powerOfTwo(integer(k)),
    scaleBySteps: (x: Value, k: Value) => {
      const half = right(integer(k), 5);
      const other = step('subtractBits', [right(integer(k), 4), half]);
      return step('multiply', [step('multiply', [x, powerOfTwo(half)]), powerOfTwo(other)]);
    },
    exponent: (x: Value) => whole(right(recentred(x), 52), 1023),
    mantissa: (x: Value) => step('addBits', [step('and', [recentred(x), (1n << 52n) - 1n]), ROOT_HALF_BITS]),
    highWord: (x: Value) => whole(right(x, 32), 0),
    fromHighWord: (word: Value) => left(integer(word), 32),
    highPart: (x: Value) => step('and', [x, (1n << 64n) - (1n << 27n)]),
    timesSign: (x: Value, sign: Value) => step('xor', [x, step('and', [sign, SIGN])]),
    alternate: (x: Value, k: Value) => step('xor', [x, left(integer(k), 63)]),
    atMost: (x: Value, limit: Value) => step('min', [limit, x]),
    atLeast: (x: Value, limit: Value) => step('max', [limit, x]),
    lookUp: (table: Table, k: Value) => step('lookUp', [integer(k), BigInt(table.length - 1)], nameOf(table)),
    polynomial: (terms: Table, x: Value) => {
      const square = step('multiply', [x, x]);
      const [even, odd] = [0, 1].map((parity) =>
        horner(
          terms.filter((_, i) => i % 2 === parity),
          square,
        ),
      );
      return step('add', [even, step('multiply', [x, odd])]);
    },
  };
}

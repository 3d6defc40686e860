// The one table of elementwise operations. Each gives its rule for dtypes, and for each kind of
// dtype that it accepts, a JS expression in the elements x, w and z of its operands.
import type { Rule } from '../src/core/promote.js';
import * as math from '../src/kernels/js/math/index.js';

/** `big` is int64 and uint64, `int` the narrower integers; `mixed` is an int64 beside a uint64. */
export type Kind = 'bool' | 'int' | 'big' | 'mixed' | 'float32' | 'float64';

export interface Operation extends Partial<Record<Kind, string>> {
  readonly arity: number;
  readonly rule: Rule;
  /** Whether floats get unrolled loops too. */
  readonly unroll?: boolean;
  /** Whether it runs at the speed of memory, and so is cheap to the scheduler. */
  readonly streams?: boolean;
  /** The functions of src/kernels/js/math from which its wasm and native loops are made. */
  readonly vector?: Record<'float32' | 'float64', string>;
}

type Expressions = Partial<Record<Kind, string>>;

const floats = (e: string): Expressions => ({ float32: e, float64: e });
const integers = (e: string): Expressions => ({ int: e, big: e });
const numbers = (e: string): Expressions => ({ ...integers(e), ...floats(e) });
const all = (e: string): Expressions => ({ bool: e, ...numbers(e) });
/** `F` in the expression rounds to the dtype, for results that NumPy rounds at every step. */
const stepwise = (e: string): Expressions => ({
  float32: e.replaceAll('F(', 'Math.fround('),
  float64: e.replaceAll('F(', '('),
});

const streaming = (operation: Operation): Operation => ({ ...operation, streams: true });
const real = (e: string, arity = 1): Operation => ({ arity, rule: 'float', ...stepwise(e) });
function vector(name: keyof typeof math, arity = 1): Operation {
  const single = `${name}Float32` in math ? `${name}Float32` : name;
  const operands = arity === 1 ? '(x)' : '(x, w)';
  const expressions = { float32: `S.${single}${operands}`, float64: `S.${name}${operands}` };
  return { arity, rule: 'float', ...expressions, vector: { float32: single, float64: name } };
}
const compare = (e: string): Operation => streaming({ arity: 2, rule: 'compare', ...all(e), mixed: e });
const logical = (e: string, arity = 2): Operation => streaming({ arity, rule: 'logical', bool: e });
const test = (e: string): Operation => ({ arity: 1, rule: 'test', ...floats(`+(${e})`) });
const bitwise = (e: string): Operation => streaming({ arity: 2, rule: 'same', bool: e, ...integers(e) });
const whole = (e: string): Operation => ({ arity: 1, rule: 'same', ...all('x'), ...floats(e) });
const extreme = (float: string, other: string, arity = 2): Operation => ({
  arity,
  rule: 'same',
  ...all(other),
  ...floats(float),
});

export const OPERATIONS: Record<string, Operation> = {
  add: streaming({ arity: 2, rule: 'same', bool: 'x | w', ...numbers('x + w'), unroll: true }),
  subtract: streaming({ arity: 2, rule: 'same', ...numbers('x - w'), unroll: true }),
  multiply: streaming({ arity: 2, rule: 'same', ...all('x * w'), int: 'Math.imul(x, w)', unroll: true }),
  divide: streaming({ arity: 2, rule: 'divide', ...floats('x / w'), unroll: true }),
  floorDivide: {
    ...vector('floorDivide', 2),
    rule: 'number',
    int: 'Math.floor(x / w)',
    big: 'S.floorDivideBig(x, w)',
  },
  mod: { ...vector('mod', 2), rule: 'number', int: 'S.modInt(x, w)', big: 'S.modBig(x, w)' },
  fmod: { ...vector('fmod', 2), rule: 'number', int: 'x % w', big: 'w ? x % w : w' },
  power: { ...vector('power', 2), rule: 'number', int: 'S.powerInt(x, w)', big: 'S.powerBig(x, w)' },
  negative: streaming({ arity: 1, rule: 'same', ...numbers('-x') }),
  positive: streaming({ arity: 1, rule: 'same', ...numbers('x') }),
  abs: streaming({ arity: 1, rule: 'same', ...all('Math.abs(x)'), big: 'x < 0n ? -x : x' }),
  sign: { ...vector('sign'), rule: 'same', int: 'Math.sign(x)', big: 'x < 0n ? -1n : x && 1n' },
  square: streaming({ arity: 1, rule: 'number', ...numbers('x * x'), int: 'Math.imul(x, x)' }),
  reciprocal: { arity: 1, rule: 'number', ...numbers('1 / x'), big: 'x && 1n / x' },

  sqrt: real('Math.sqrt(x)'),
  cbrt: vector('cbrt'),
  exp: vector('exp'),
  exp2: vector('exp2'),
  expm1: vector('expm1'),
  log: vector('log'),
  log2: vector('log2'),
  log10: vector('log10'),
  log1p: vector('log1p'),
  logaddexp: vector('logaddexp', 2),
  sin: vector('sin'),
  cos: vector('cos'),
  tan: vector('tan'),
  arcsin: vector('arcsin'),
  arccos: vector('arccos'),
  arctan: vector('arctan'),
  arctan2: vector('arctan2', 2),
  hypot: vector('hypot', 2),
  sinh: vector('sinh'),
  cosh: vector('cosh'),
  tanh: vector('tanh'),
  arcsinh: vector('arcsinh'),
  arccosh: vector('arccosh'),
  arctanh: vector('arctanh'),
  deg2rad: real('x * F(F(Math.PI) / 180)'),
  rad2deg: real('x * F(180 / F(Math.PI))'),
  copysign: vector('copysign', 2),
  nextafter: { arity: 2, rule: 'float', float32: 'S.nextafterFloat32(x, w)', float64: 'S.nextafter(x, w)' },

  floor: whole('Math.floor(x)'),
  ceil: whole('Math.ceil(x)'),
  trunc: whole('Math.trunc(x)'),
  rint: real('S.rint(x)'),
  roundFraction: real('S.rint(F(x * w)) / w', 2),
  roundTens: real('S.rint(F(x / w)) * w', 2),

  minimum: streaming(extreme('Math.min(x, w)', 'x < w ? x : w')),
  maximum: streaming(extreme('Math.max(x, w)', 'x > w ? x : w')),
  fmin: { ...all('x < w ? x : w'), ...vector('fmin', 2), rule: 'same' },
  fmax: { ...all('x > w ? x : w'), ...vector('fmax', 2), rule: 'same' },
  clip: extreme('Math.min(Math.max(x, w), z)', 'w > z || x > z ? z : x < w ? w : x', 3),
  where: { arity: 3, rule: 'select', ...all('x ? w : z') },
  nanToNum: {
    arity: 4,
    rule: 'same',
    ...floats('Number.isFinite(x) ? x : x > 0 ? z : x < 0 ? v : w'),
  },

  equal: compare('+(x === w)'),
  notEqual: compare('+(x !== w)'),
  less: compare('+(x < w)'),
  lessEqual: compare('+(x <= w)'),
  greater: compare('+(x > w)'),
  greaterEqual: compare('+(x >= w)'),
  // The operands after the first two are rtol, atol and equalNan.
  isclose: {
    arity: 5,
    rule: 'test',
    ...stepwise(
      '+(x === w || (Math.abs(F(x - w)) <= F(v + F(z * Math.abs(w))) && Number.isFinite(w)) || ' +
        '(q !== 0 && Number.isNaN(x) && Number.isNaN(w)))',
    ),
  },
  isnan: test('Number.isNaN(x)'),
  isinf: test('Math.abs(x) === Infinity'),
  isfinite: test('Number.isFinite(x)'),
  signbit: test('S.signbit(x)'),

  logicalAnd: logical('x & w'),
  logicalOr: logical('x | w'),
  logicalXor: logical('x ^ w'),
  logicalNot: logical('x ^ 1', 1),
  bitwiseAnd: bitwise('x & w'),
  bitwiseOr: bitwise('x | w'),
  bitwiseXor: bitwise('x ^ w'),
  invert: { arity: 1, rule: 'same', bool: 'x ^ 1', ...integers('~x') },
  leftShift: { arity: 2, rule: 'number', int: 'w >>> 5 ? 0 : x << w', big: 'w >> 6n ? 0n : x << w' },
  rightShift: {
    arity: 2,
    rule: 'number',
    int: 'x < 0 ? x >> (w >>> 5 ? 31 : w) : w >>> 5 ? 0 : x >>> w',
    big: 'x >> (w >> 6n ? 64n : w)',
  },
  // Writes nothing of use: it runs before an integer power, so that a refusal leaves `out` as it was.
  checkExponent: { arity: 1, rule: 'compare', ...integers('x < 0 ? S.refuseExponent(x) : 0') },
};

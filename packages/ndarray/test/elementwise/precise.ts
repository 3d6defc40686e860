// The float functions in fixed-point BigInt arithmetic, by plain series that share nothing with the library.

const abs = (x: bigint) => (x < 0n ? -x : x);
const bitLength = (x: bigint) => abs(x).toString(2).length;

function root(n: bigint, degree: bigint): bigint {
  if (n === 0n) return n;
  for (let y = 1n << (BigInt(bitLength(n)) / degree + 1n); ; ) {
    const next = ((degree - 1n) * y + n / y ** (degree - 1n)) / degree;
    if (next >= y) return y;
    y = next;
  }
}

/** Numbers are multiples of 2^-places. */
function arithmetic(places: number) {
  const P = BigInt(places);
  const one = 1n << P;
  const times = (a: bigint, b: bigint) => (a * b) >> P;
  const over = (a: bigint, b: bigint) => (a << P) / b;
  const sqrt = (a: bigint) => root(a << P, 2n);

  /** artanh for a `sign` of 1, and arctan for -1. */
  function oddSeries(t: bigint, sign: bigint) {
    const square = sign * times(t, t);
    let sum = 0n;
    for (let n = 1n, power = t; abs(power) > 1n; n += 2n, power = times(power, square)) sum += power / n;
    return sum;
  }
  const ln2 = 2n * oddSeries(one / 3n, 1n);
  const pi = 16n * oddSeries(one / 5n, -1n) - 4n * oddSeries(one / 239n, -1n);

  function exp(x: bigint) {
    const k = x / ln2;
    if (abs(k) > 3000n) return k < 0n ? 0n : one << 3000n;
    const r = x - k * ln2;
    let sum = 0n;
    for (let n = 1n, term = one; term !== 0n; term = times(term, r) / n++) sum += term;
    return sum << k;
  }
  function log(x: bigint) {
    const k = BigInt(bitLength((3n * x) / 2n) - 1 - places);
    return k * ln2 + 2n * oddSeries(over((x >> k) - one, (x >> k) + one), 1n);
  }
  function sin(x: bigint) {
    const r = x % (2n * pi);
    const square = -times(r, r);
    let sum = 0n;
    for (let n = 2n, term = r; term !== 0n; term = times(term, square) / (n * (n + 1n)), n += 2n) sum += term;
    return sum;
  }
  function arctan2(y: bigint, x: bigint): bigint {
    if (y < 0n) return -arctan2(-y, x);
    if (x < 0n) return pi - arctan2(y, -x);
    if (y > x) return pi / 2n - arctan2(x, y);
    return 2n * y > x ? pi / 4n + oddSeries(over(y - x, y + x), -1n) : oddSeries(over(y, x), -1n);
  }
  const cos = (x: bigint) => sin(x + pi / 2n);
  const hypot = (x: bigint, w: bigint) => root(x * x + w * w, 2n);
  const leg = (x: bigint) => sqrt(abs(one - times(x, x)));
  const odd = (f: (a: bigint) => bigint) => (x: bigint) => (x < 0n ? -f(-x) : f(x));

  const functions = {
    exp,
    exp2: (x) => exp(times(x, ln2)),
    expm1: (x) => exp(x) - one,
    log,
    log2: (x) => over(log(x), ln2),
    log10: (x) => over(log(x), log(10n * one)),
    log1p: (x) => log(one + x),
    logaddexp: (x, w) => (x + w + abs(x - w)) / 2n + log(one + exp(-abs(x - w))),
    power: (x, w) => exp(times(w, log(abs(x)))) * (x < 0n && (w >> P) & 1n ? -1n : 1n),
    cbrt: odd((a) => root(a << (2n * P), 3n)),
    hypot,
    sin,
    cos,
    tan: (x) => over(sin(x), cos(x)),
    arcsin: (x) => arctan2(x, leg(x)),
    arccos: (x) => arctan2(leg(x), x),
    arctan: (x) => arctan2(x, one),
    arctan2,
    sinh: (x) => (exp(x) - exp(-x)) / 2n,
    cosh: (x) => (exp(x) + exp(-x)) / 2n,
    tanh: (x) => one - over(2n * one, exp(2n * x) + one),
    arcsinh: odd((a) => log(a + hypot(a, one))),
    arccosh: (x) => log(x + leg(x)),
    arctanh: (x) => log(over(one + x, one - x)) / 2n,
  } satisfies Record<string, (x: bigint, w: bigint) => bigint>;
  return functions;
}

export type Name = keyof ReturnType<typeof arithmetic>;

const made = new Map<number, Record<Name, (x: bigint, w: bigint) => bigint>>();
const view = new DataView(new ArrayBuffer(8));

function fixed(x: number, places: number): bigint {
  view.setFloat64(0, Math.abs(x));
  const bits = view.getBigUint64(0);
  const biased = Math.max(1, Number(bits >> 52n));
  const size = (bits - (BigInt(biased - 1) << 52n)) << BigInt(biased - 1075 + places);
  return x < 0 ? -size : size;
}

const FORMATS = {
  float32: { digits: 24, least: -149, top: 128 },
  float64: { digits: 53, least: -1074, top: 1024 },
};

/** How far `result` is from the true value, in units in the last place of that value, or of `scale` if larger. */
export function ulps(name: Name, dtype: keyof typeof FORMATS, result: number, operands: number[], scale = 0) {
  if (Number.isNaN(result)) return Infinity;
  const { digits, least, top } = FORMATS[dtype];
  const span = Math.max(
    ...[result, ...operands].map((x) => Math.min(Math.abs(Math.log2(Math.abs(x))), -least)),
  );
  const places = 64 * Math.ceil((span + 120) / 64);
  const functions = made.get(places) ?? arithmetic(places);
  made.set(places, functions);
  const [x, w] = operands.map((operand) => fixed(operand, places));
  const limit = 1n << BigInt(top + places);
  const unlimited = functions[name](x, w);
  const truth = unlimited > limit ? limit : unlimited < -limit ? -limit : unlimited;
  const length = Math.max(bitLength(truth), bitLength(fixed(scale, places)));
  const unit = Math.max(length - digits, least + places);
  const given = Number.isFinite(result) ? fixed(result, places) : BigInt(Math.sign(result)) * limit;
  return Number((abs(given - truth) << 10n) >> BigInt(unit)) / 1024;
}

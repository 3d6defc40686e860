// Functions of single elements that `Math` lacks, or defines otherwise than NumPy does.
export * from './math/index.js';
export * from './nextafter.js';

export function signbit(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

/** The remainder of integers, with the divisor's sign. */
export function modInt(x: number, divisor: number): number {
  const rest = x % divisor;
  return rest && rest < 0 !== divisor < 0 ? rest + divisor : rest;
}

export function modBig(x: bigint, divisor: bigint): bigint {
  const rest = divisor && x % divisor;
  return rest && rest < 0n !== divisor < 0n ? rest + divisor : rest;
}

export function floorDivideBig(x: bigint, divisor: bigint): bigint {
  return divisor && (x - modBig(x, divisor)) / divisor;
}

/** The low 32 bits of a power. */
export function powerInt(x: number, exponent: number): number {
  let result = 1;
  for (let base = x, bits = exponent; bits; bits >>>= 1, base = Math.imul(base, base)) {
    if (bits & 1) result = Math.imul(result, base);
  }
  return result;
}

/** The low 64 bits of a power. */
export function powerBig(x: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (let base = x, bits = exponent; bits > 0n; bits >>= 1n, base = BigInt.asUintN(64, base * base)) {
    if (bits & 1n) result = BigInt.asUintN(64, result * base);
  }
  return result;
}

export function refuseExponent(exponent: number | bigint): never {
  throw new RangeError(
    `power: an exponent is ${exponent}, but integers have no negative powers; use astype('float64') first`,
  );
}

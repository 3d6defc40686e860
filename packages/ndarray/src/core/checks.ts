// Checks on callers' arguments. Messages read `function: argument is value; remedy`.

/** The mark of an NDArray. Unlike `instanceof`, it holds across copies of the package. */
export const BRAND = Symbol.for('ndshare.NDArray');

/** A short rendering of any value, for an error message. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') return `'${value.length > 60 ? `${value.slice(0, 60)}…` : value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    if (depth > 1) return '[…]';
    const items = value.slice(0, 8).map((item) => show(item, depth + 1));
    return `[${items.join(', ')}${value.length > 8 ? ', …' : ''}]`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const name = value.constructor?.name?.replace(/^_/, '') || 'Object';
  return name === 'Object' ? 'an object' : `an instance of ${name}`;
}

/** Refuses anything but an options object with known keys, so that a typo is never ignored. */
export function checkOptions(fn: string, options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (Object.prototype.toString.call(options) !== '[object Object]' || BRAND in (options as object)) {
    throw new TypeError(`${fn}: options is ${show(options)}; pass an object such as { ${known[0]}: … }`);
  }
  for (const key in options as object) {
    if (!known.includes(key)) {
      throw new TypeError(`${fn}: unknown option '${key}'; the options are ${known.join(', ')}`);
    }
  }
}

/**
 * Refuses arguments after the last that a function takes, so that an option it lacks is never ignored.
 * The index and the list that `Array.prototype.map` adds may pass.
 */
export function checkNoMore(fn: string, surplus: readonly unknown[], remedy = 'it takes no options'): void {
  if (surplus.length === 0) return;
  if (surplus.length === 2 && typeof surplus[0] === 'number' && Array.isArray(surplus[1])) return;
  const first = surplus.find((value) => value !== undefined);
  if (first === undefined) return;
  const [key] = show(first) === 'an object' ? Object.keys(first as object) : [];
  const fault = key === undefined ? `${show(first)} is one argument too many` : `unknown option '${key}'`;
  throw new TypeError(`${fn}: ${fault}; ${remedy}`);
}

export function checkInteger(
  fn: string,
  name: string,
  value: unknown,
  min = Number.MIN_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value + 0;
  const from = min === Number.MIN_SAFE_INTEGER ? '' : ` from ${min}`;
  const to = max === Number.MAX_SAFE_INTEGER ? from && ' up' : ` to ${max}`;
  const message = `${fn}: ${name} is ${show(value)}; use a whole number${from}${to}`;
  throw typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

export function checkChoice<const T>(fn: string, name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new RangeError(`${fn}: ${name} is ${show(value)}; use ${choices.map((c) => show(c)).join(', ')}`);
}

export function checkNumber(fn: string, name: string, value: unknown): number {
  if (typeof value === 'number') return value;
  throw new TypeError(`${fn}: ${name} is ${show(value)}; use a number`);
}

export function checkFinite(fn: string, name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  const message = `${fn}: ${name} is ${show(value)}; use a finite number`;
  throw typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

/** An option that is true or false, or else left out. */
export function checkFlag(fn: string, name: string, value: unknown, fallback = false): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? fallback;
  throw new TypeError(`${fn}: ${name} is ${show(value)}; use true or false`);
}

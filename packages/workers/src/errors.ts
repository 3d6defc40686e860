// Cloning an error loses its class, name and code, so errors pass between threads as records.
import { inspect, types } from 'node:util';
import { type Parcel, pack, unpack } from './wire.js';

export interface ErrorRecord {
  readonly base: string;
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  /** The error's own properties, such as `code`. */
  readonly fields: [key: string, value: Parcel][];
  readonly cause?: ErrorRecord;
}

const CLASSES = [RangeError, TypeError, ReferenceError, SyntaxError, URIError, EvalError];
const MAX_CAUSES = 8;

/** Whatever was thrown, as an Error. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error || types.isNativeError(thrown)) return thrown;
  const error = new Error(typeof thrown === 'string' ? thrown : inspect(thrown));
  return typeof thrown === 'object' ? Object.assign(error, thrown) : error;
}

export function recordError(thrown: unknown, causes = MAX_CAUSES): ErrorRecord {
  const error = toError(thrown);
  const fields: ErrorRecord['fields'] = [];
  for (const key of new Set([...Object.keys(error), 'code', 'errors'])) {
    try {
      if (key in error && key !== 'cause') fields.push([key, pack(Reflect.get(error, key), key)]);
    } catch {
      // A property that cannot be sent must not hide the error itself.
    }
  }
  return {
    base: CLASSES.find((Class) => error instanceof Class)?.name ?? 'Error',
    name: String(error.name),
    message: String(error.message),
    stack: typeof error.stack === 'string' ? error.stack : undefined,
    fields,
    cause: error.cause !== undefined && causes > 0 ? recordError(error.cause, causes - 1) : undefined,
  };
}

export function reviveError({ base, name, message, stack, fields, cause }: ErrorRecord): Error {
  const Class = CLASSES.find((candidate) => candidate.name === base) ?? Error;
  const error = new Class(message, cause && { cause: reviveError(cause) });
  if (error.name !== name) error.name = name;
  if (stack) error.stack = stack;
  for (const [key, value] of fields) Reflect.set(error, key, unpack(value));
  return error;
}

/** An error of the pool's own, with a `code` to tell it by. */
export function poolError(code: string, message: string, cause?: unknown): Error {
  return Object.assign(new Error(message, cause === undefined ? undefined : { cause }), { code });
}

// Public objects whose state is none of the caller's business. A `#` field or a WeakMap would fail behind a Proxy,
// and Vue would wrap a plain field's every part, so the state is behind a function.

const COMPARED = Symbol('contents');

/** Gives `object` its state under `key`. Deep comparisons see what `compared` gives in its place. */
export function attachState<T extends object>(
  object: T,
  key: symbol,
  state: unknown,
  compared: () => unknown,
): T {
  return Object.defineProperties(object, {
    [key]: { value: () => state },
    [COMPARED]: { get: compared, enumerable: true },
  });
}

export function stateOf<State>(value: unknown, key: symbol): State | undefined {
  return (value as Record<symbol, (() => State) | undefined> | undefined)?.[key]?.();
}

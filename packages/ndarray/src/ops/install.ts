// The core knows no operations, so each family adds its own methods to NDArray.
import { NDArray } from '../core/ndarray.js';

type Functions = { [Name in keyof NDArray]?: (...args: never[]) => unknown };

/** Makes each function, or each of those named, a method that passes the array as its first argument. */
export function installMethods<F extends Functions>(functions: F, names?: (keyof F & keyof NDArray)[]): void {
  for (const name of names ?? Object.keys(functions)) {
    const fn = functions[name as keyof F] as (...args: unknown[]) => unknown;
    Object.defineProperty(NDArray.prototype, name, {
      configurable: true,
      writable: true,
      value(this: NDArray, ...args: unknown[]): unknown {
        return fn(this, ...args);
      },
    });
  }
}

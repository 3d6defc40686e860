// The core knows no operations, so each family adds its own methods to NDArray.
import { NDArray } from '../core/ndarray.js';

/** Makes each function a method that passes the array as its first argument. */
export function installMethods(functions: { [Name in keyof NDArray]?: (...args: never[]) => unknown }): void {
  for (const [name, fn] of Object.entries(functions) as [string, (...args: unknown[]) => unknown][]) {
    Object.defineProperty(NDArray.prototype, name, {
      configurable: true,
      writable: true,
      value(this: NDArray, ...args: unknown[]): unknown {
        return fn(this, ...args);
      },
    });
  }
}

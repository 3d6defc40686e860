import { isNDArray } from '../core/ndarray.js';

/** For a function with a varying number of operands: how many arguments come before the options. */
export function operandCount(args: readonly unknown[]): number {
  const last = args.at(-1);
  const isOptions = Object.prototype.toString.call(last) === '[object Object]' && !isNDArray(last);
  return args.length > 0 && (last === undefined || isOptions) ? args.length - 1 : args.length;
}

/** For a function with a varying number of operands: how many arguments come before the options. */
export function operandCount(args: readonly unknown[]): number {
  const last = args.at(-1);
  // Arrays, sparse matrices and files have a shape, and no options here do.
  const isOptions =
    Object.prototype.toString.call(last) === '[object Object]' && !('shape' in (last as object));
  return args.length > 0 && (last === undefined || isOptions) ? args.length - 1 : args.length;
}

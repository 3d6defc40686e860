/** A typed array that a thread keeps between chunks, grown on demand. Growing does not keep its contents. */
export function scratch<T extends { length: number }>(
  Data: new (length: number) => T,
): (length: number) => T {
  let kept = new Data(0);
  return (length) => {
    if (kept.length < length) kept = new Data(length);
    return kept;
  };
}

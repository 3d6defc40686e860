/** Calls `task` for 0 to `count - 1`, `width` at a time. After a failure, waits for those that are running. */
export async function inParallel(
  count: number,
  width: number,
  task: (i: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    while (next < count && failures.length === 0) await task(next++).catch((error) => failures.push(error));
  };
  await Promise.all(Array.from({ length: Math.min(count, width) }, lane));
  if (failures.length > 0) throw failures[0];
}

/** The longest time, in milliseconds, for which the event loop could not run a timer during a call. */
export async function longestStall(call: () => unknown): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const tick = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  try {
    await call();
  } finally {
    clearInterval(timer);
  }
  tick();
  return longest;
}

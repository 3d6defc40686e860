import { readFileSync, writeFileSync } from 'node:fs';

const isLinux = process.platform === 'linux';

/** The most memory that this process, with all its threads, has had resident. */
export function peakBytes(): number {
  // On Linux `maxRSS` starts from the parent's size, so a child asks the kernel for its own.
  const status = isLinux ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

export interface MemoryUse {
  /** The process's peak during the call. */
  readonly peakBytes: number;
  /** How far that is above what was resident before. */
  readonly addedBytes: number;
}

/** Memory used by one call. It restarts `peakBytes`; outside Linux, earlier peaks count too. */
export async function memoryDuring(call: () => unknown): Promise<MemoryUse> {
  if (isLinux) writeFileSync('/proc/self/clear_refs', '5');
  const before = process.memoryUsage.rss();
  await call();
  const peak = peakBytes();
  return { peakBytes: peak, addedBytes: Math.max(0, peak - before) };
}

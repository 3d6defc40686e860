// How many threads can run at once. Node 20 counts the host's cores, whatever a container's CPU quota is.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

/** Empty where there is no such file, or no right to read it. */
function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** One group's own limit. Version 2 writes "max" for none, and version 1 writes -1. */
function quotaOf(folder: string): number {
  const [quota, period] = (
    read(`${folder}/cpu.max`) ||
    `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`
  ).split(/\s+/);
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Number.POSITIVE_INFINITY;
}

/** The parts of a path. In mountinfo, blanks and backslashes are written in octal. */
function namesIn(path: string): string[] {
  const plain = path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));
  return plain.split('/').filter(Boolean);
}

/** The folders of this process's CPU group and of each visible group above it. */
function groupFolders(): string[] {
  const groups = read('/proc/self/cgroup');
  const version1 = /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m.exec(groups);
  const group = (version1 ?? /^0::(.*)$/m.exec(groups))?.[1].split('/').filter(Boolean) ?? [];
  const kind = version1 ? / - cgroup \S* (\S*,)?cpu(,|$)/ : / - cgroup2 /;
  const mounts = read('/proc/self/mountinfo').split('\n');
  return mounts
    .filter((mount) => kind.test(mount))
    .flatMap((mount) => {
      // A container's mount shows only the groups from its own down.
      const [top, point] = mount.split(' ').slice(3, 5).map(namesIn);
      if (top.some((name, i) => name !== group[i]) || group.slice(top.length).includes('..')) return [];
      const path = ['', ...point, ...group.slice(top.length)];
      return Array.from({ length: group.length - top.length + 1 }, (_, up) =>
        path.slice(0, path.length - up).join('/'),
      );
    });
}

/** A fraction is rounded down, as later Nodes do: one more thread would get them all throttled. */
export function usableCores(): number {
  const quota = Math.min(...groupFolders().map(quotaOf));
  return Math.max(1, Math.min(availableParallelism(), Math.floor(quota)));
}

import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';

function cpuField(name: string): string | undefined {
  const info = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  return new RegExp(`^${name}\\s*: (.*)$`, 'm').exec(info)?.[1];
}

/** Whether Linux lists this flag for the processor. */
export function hasCpuFlag(flag: string): boolean {
  return cpuField('flags')?.split(' ').includes(flag) ?? false;
}

export function describeMachine(isa: string): string {
  // Virtual machines often hide the model's name, but not its number.
  const family = cpuField('cpu family');
  const model = family ? `family ${family}, model ${cpuField('model')}, ` : '';
  const processor = `${cpus()[0]?.model.trim() ?? process.arch} (${model}${isa})`;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${processor}, ${availableParallelism()} cores, ${memory}, ${process.platform}, Node ${process.versions.node}`;
}

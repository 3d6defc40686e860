// Reads the tiles' inner loops from a release's arm64 code. It fails if one touches the stack, or if llvm-mca
// puts it under LEAST_SHARE of a core's peak for its instruction. `--print` shows each loop.
import { execFileSync, spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { crossAddons, objectsOf, TARGETS } from './release/zig.js';

const LEAST_SHARE = 0.7;

const NEOVERSE = ['neoverse-n1', 'neoverse-n2', 'neoverse-v1', 'neoverse-v2'];
const MODELS: Record<string, readonly string[]> = { linux: NEOVERSE, darwin: ['apple-m1', 'apple-m4'] };

interface Tile {
  readonly name: string;
  readonly isa: string;
  readonly file: string;
  /** The instructions that do its work. */
  readonly work: RegExp;
  readonly models?: readonly string[];
}

const TILES: readonly Tile[] = [
  { name: 'search, 8 bits', isa: 'dotprod', file: 'distance-filter', work: /^sdot/ },
  { name: 'search, i8mm', isa: 'i8mm', file: 'distance-filter', work: /^smmla/, models: NEOVERSE.slice(1) },
  { name: 'search, 16 bits', isa: 'portable', file: 'distance-filter', work: /^smlal/ },
  { name: 'k-means, 8 bits', isa: 'dotprod', file: 'assign', work: /^sdot/ },
  { name: 'k-means, 16 bits', isa: 'portable', file: 'assign', work: /^smlal/ },
  { name: 'exact distances', isa: 'portable', file: 'distance-tile', work: /^f(add|sub|mul)\b.*\.2d/ },
  { name: 'matmul, float32', isa: 'portable', file: 'matmul', work: /^fmla.*\.4s/ },
  { name: 'matmul, float64', isa: 'portable', file: 'matmul', work: /^fmla.*\.2d/ },
];

/** Debian adds the version to a tool's name. */
function findTool(name: string): string {
  const names = [22, 21, 20, 19].map((version) => `${name}-${version}`);
  const found = [...names, name].find((program) => spawnSync(program, ['--version']).status === 0);
  if (!found) throw new Error(`${name} is missing; install LLVM 19 or later, such as Debian's llvm-19`);
  return found;
}

const [OBJDUMP, MCA] = ['llvm-objdump', 'llvm-mca'].map(findTool);

/** The instructions of each loop that has no branch but the one that closes it. */
function innerLoops(object: string): string[][] {
  const args = ['-d', '--no-show-raw-insn', '--mattr=+all', '--triple=aarch64-linux-gnu', object];
  const listing = execFileSync(OBJDUMP, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const loops: string[][] = [];
  let run: [address: number, text: string][] = [];
  for (const [, address, text] of listing.matchAll(/^ *([\da-f]+):\s+(.+?)(?: *<.*| *(?:;|\/\/).*)?$/gm)) {
    if (!/^(b|bl|br|blr|b\.\w+|[ct]bn?z|ret)(\s|$)/.test(text)) {
      run.push([Number.parseInt(address, 16), text]);
      continue;
    }
    const start = run.findIndex(([at]) => text.endsWith(`0x${at.toString(16)}`));
    if (start >= 0) loops.push([...run.slice(start).map(([, line]) => line), text.replace(/0x\w+$/, '.')]);
    run = [];
  }
  return loops;
}

function cycles(lines: readonly string[], model: string): number {
  const args = ['-mtriple=aarch64', `-mcpu=${model}`, '-iterations=500', '-all-views=false', '-summary-view'];
  const report = execFileSync(MCA, args, { input: lines.join('\n'), encoding: 'utf8' });
  return Number(/Total Cycles: +(\d+)/.exec(report)?.[1]);
}

/** The same instructions alone, with none waiting for another, are the peak. */
function shareOfPeak(loop: readonly string[], work: RegExp, model: string): number {
  const alone = loop
    .filter((line) => work.test(line))
    .map((line, i) => line.replace(/v\d+/g, 'v0').replace('v0', `v${1 + (i % 31)}`));
  return cycles(alone, model) / cycles(loop, model);
}

const { values } = parseArgs({ options: { print: { type: 'boolean' } } });
for (const target of TARGETS.filter(({ arch }) => arch === 'arm64')) {
  for (const { name, isa, file, work, models: only } of TILES) {
    const models = MODELS[target.platform].filter((model) => only?.includes(model) ?? true);
    if (models.length === 0) continue;
    await crossAddons(target).build([isa], `${target.platform}-${target.arch}`);
    const working = (loop: string[]): number => loop.filter((line) => work.test(line)).length;
    const loops = innerLoops(`${objectsOf(target)}/${isa}/${file}.o`).filter((loop) => working(loop) > 0);
    // Smaller tiles take the edges. A full one is compiled once for each of its callers.
    const full = loops.filter((loop) => working(loop) === Math.max(...loops.map(working)));
    const spills = full.flat().filter((line) => /\[(sp|x29)\b/.test(line)).length;
    const shares = models.map((model) => Math.min(...full.map((loop) => shareOfPeak(loop, work, model))));
    const passes = full.length > 0 && spills === 0 && shares.every((share) => share >= LEAST_SHARE);
    const figures = models.map((model, i) => `${model} ${Math.floor(100 * shares[i])}%`).join(', ');
    const size = full.length > 0 ? `${working(full[0])} of ${full[0].length} instructions` : 'no loop';
    console.log(`${passes ? 'ok    ' : 'FAILED'} ${name}: ${size}, ${spills} on the stack; ${figures}`);
    if (values.print) console.log(full[0]?.map((line) => `\t${line}`).join('\n'));
    if (!passes) process.exitCode = 1;
  }
}

import { checkChoice } from '../core/checks.js';
import { onLargeAllocation } from '../core/storage.js';
import { binary as probe } from '../generated/wasm-probe.js';
import { type Addon, loadAddon, probeIsas } from './native/addon.js';
import { checkAddon } from './native/self-check.js';
import { WasmScratch } from './wasm/scratch.js';

/** Which inner loops this thread runs. */
export interface Backend {
  /** The back end. All three give the same bits for `knn`, `cdist` and `kmeans`. */
  readonly name: 'native' | 'wasm' | 'js';
  /**
   * The instruction set: 'avx512vnni', 'avx512', 'avxvnni', 'avx2' or 'portable' on x64; 'i8mm', 'dotprod' or
   * 'portable' on arm64; 'simd128' on wasm; 'scalar' on js.
   */
  readonly isa: string;
  /** Why a faster back end or instruction set is not in use, if one is not. */
  readonly reason?: string;
}

interface Choice extends Backend {
  readonly addon?: Addon;
}

/** Wasm kernels of a matched family that prepare data in more than one way say which. Each way is a side of its own. */
export interface Variant {
  readonly variant?: string;
}

/** One family of kernels on each back end. A back end that is left out uses the next one down. */
export interface Implementations<Kernels> {
  readonly js: () => Kernels;
  readonly wasm?: () => Kernels & Variant;
  readonly native?: (addon: Addon) => Kernels;
  /**
   * Names a family whose js and wasm sides differ in their bits or in the data that they prepare, so that all
   * threads of a job must be on the same side. A plan gets the family before its first step.
   */
  readonly matchedAs?: string;
}

const setting = (name: string): string | undefined => globalThis.process?.env?.[name] || undefined;

let inherited: Backend | undefined;

/**
 * Makes a worker use the back end of the thread that it serves, before any kernel has run. They
 * share prepared data, such as quantised rows, that each back end encodes in its own way.
 */
export function inheritBackend(parent: Backend): void {
  inherited = parent;
}

/** The best addon that loads and answers rightly. One that is forced, or that a worker inherits, has no substitute. */
function loadNative(): Choice {
  if (!globalThis.process?.dlopen) throw new Error('addons need Node');
  const { dirname } = import.meta;
  if (!dirname) throw new Error('the addon is not part of a bundle; keep ndshare external');
  const folder = `${dirname}/native`;
  const isas = probeIsas(folder);
  const forced = inherited?.isa ?? setting('NDSHARE_ISA');
  let failure: Error | undefined;
  for (const isa of forced ? [checkChoice('backend', 'NDSHARE_ISA', forced, isas)] : isas) {
    try {
      const addon = loadAddon(folder, isa);
      if (!inherited) checkAddon(addon);
      return { name: 'native', isa, addon, reason: failure && `${isas[0]} did not load: ${failure.message}` };
    } catch (error) {
      failure ??= error as Error;
    }
  }
  throw failure;
}

const LOADERS: Record<Backend['name'], () => Choice> = {
  native: loadNative,
  wasm: () => {
    if (!inherited) new WasmScratch(probe);
    return { name: 'wasm', isa: 'simd128' };
  },
  js: () => ({ name: 'js', isa: 'scalar' }),
};

const unavailable = (failure: string): Error =>
  new Error(`backend: ${failure}; unset NDSHARE_BACKEND and NDSHARE_ISA to use the best one available`);

function choose(): Choice {
  if (inherited) return { ...LOADERS[inherited.name](), reason: inherited.reason };
  const names = Object.keys(LOADERS) as Backend['name'][];
  const forced = setting('NDSHARE_BACKEND') ?? (setting('NDSHARE_ISA') && 'native');
  const reasons: string[] = forced && forced !== 'native' ? [`NDSHARE_BACKEND is ${forced}`] : [];
  for (const name of forced
    ? [checkChoice('backend', 'NDSHARE_BACKEND', forced as Backend['name'], names)]
    : names) {
    try {
      return { reason: reasons.join('; ') || undefined, ...LOADERS[name]() };
    } catch (error) {
      reasons.push(`${name} did not load: ${(error as Error).message}`);
    }
  }
  throw unavailable(reasons[reasons.length - 1]);
}

let choice: Choice | undefined;
/** Set once a kernel family has had to leave the chosen back end. */
let shortfall: string | undefined;

function chosen(): Choice {
  choice ??= choose();
  return choice;
}

onLargeAllocation((data) => chosen().addon?.adviseHugePages(data));

/**
 * The back end in use: the fastest that loads, or the one that `NDSHARE_BACKEND` names.
 * Throws if the named one cannot be had.
 *
 * @example
 * nd.backend(); // { name: 'native', isa: 'avx2' }
 */
export function backend(): Backend {
  const { name, isa } = chosen();
  const reason = [chosen().reason, shortfall].filter(Boolean).join('; ');
  return reason ? { name, isa, reason } : { name, isa };
}

/** The side that each matched family in use has taken, where the back end is wasm. */
export type Sides = Record<string, `wasm${string}` | 'js'>;

export const kernelSides: Sides = {};
const matched = new Map<string, (side?: Sides[string]) => unknown>();

/** Sets up families as another thread has them, and tells whether that worked. */
export function matchKernels(sides: Sides): boolean {
  return Object.entries(sides).every(([family, side]) => {
    matched.get(family)?.(side);
    return kernelSides[family] === side;
  });
}

/** A getter for a kernel family, which is set up on first use so that importing stays cheap. */
export function kernelFamily<Kernels>({
  js,
  wasm,
  native,
  matchedAs,
}: Implementations<Kernels>): () => Kernels {
  let kernels: Kernels | undefined;
  const taking = (side: Sides[string], made: Kernels): Kernels => {
    if (matchedAs) kernelSides[matchedAs] = side;
    return made;
  };
  const create = ({ name, addon }: Choice, side?: Sides[string]): Kernels => {
    if (addon && native) return native(addon);
    if (name === 'js' || !wasm) return js();
    try {
      if (side !== 'js') {
        const made = wasm();
        return taking(`wasm${made.variant ? ` ${made.variant}` : ''}`, made);
      }
    } catch (error) {
      // Each module reserves gigabytes of address space, which a limit may refuse.
      if (!(error instanceof RangeError)) throw error;
      const failure = `wasm did not load for some kernels: ${error.message}`;
      if (!inherited && setting('NDSHARE_BACKEND') === 'wasm') throw unavailable(failure);
      shortfall = `${failure}; they run on js`;
    }
    return taking('js', js());
  };
  const get = (side?: Sides[string]): Kernels => {
    kernels ??= create(chosen(), side);
    return kernels;
  };
  if (matchedAs) matched.set(matchedAs, get);
  return get;
}

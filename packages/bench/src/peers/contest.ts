// Runs one problem on ndshare and on its peers, and checks every answer.
import { type BackendName, Child, type Context, type Stashed, withStash } from '../harness/index.js';
import { checkExact, compareWithPeer, type PeerAnswer } from './agreement.js';
import type { Library } from './libraries.js';
import { allowedBytes } from './limits.js';
import { measureOurs, type OurFigures, type Repeats } from './ours.js';
import { type Answer, checkedPart, checkedStep, describe, type Problem } from './problem.js';

const OURS = new URL('ours.ts', import.meta.url);
/** JSON has no infinity. */
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

export interface PeerFigures {
  readonly label: string;
  /** The fastest of its settings. */
  readonly setting: string;
  readonly ms: number;
  /** The time comes from a part of the problem, or from fewer iterations than ours. */
  readonly isExtrapolated: boolean;
  readonly peakBytes?: number;
  readonly agreement?: string;
  readonly inertia?: number;
}

export interface Result {
  readonly size: string;
  readonly allowedBytes: number;
  readonly ours: Partial<Record<BackendName, OurFigures>>;
  readonly iterations?: number;
  readonly inertia?: number;
  /** Fastest first. */
  readonly peers: readonly PeerFigures[];
  readonly others: readonly PeerFigures[];
}

export interface Entry {
  readonly name: string;
  readonly problem: Problem;
  /** The speed is against the fastest of these. */
  readonly peers: readonly Library[];
  /** These are shown beside it. */
  readonly others?: readonly Library[];
  /** Whether a peer must give nearly the same answer. */
  readonly isStrict?: (library: Library) => boolean;
}

export interface Rules {
  readonly repeats: Repeats;
  /** Keep each side's processes between problems. That is quicker, and blurs the memory figures. */
  readonly keep: boolean;
  /** Variables for the processes of both sides. */
  readonly env?: Readonly<Record<string, string>>;
  /** Also time the first back end without the pool, where the pool takes less than this. */
  readonly inlineUnderMs?: number;
  /** One of the `others` is extrapolated if it would clearly take longer than this and the fastest peer. Default: never. */
  readonly patienceMs?: number;
}

interface Raced extends Pick<PeerFigures, 'setting' | 'ms' | 'peakBytes'> {
  /** Absent if the library was only probed. */
  readonly answer?: PeerAnswer;
}

/** How often Lloyd's algorithm labelled the points. Unless it converges, it ends with one more pass. */
const passesOf = ({ iterations, converged }: { iterations: number; converged?: boolean }): number =>
  converged ? iterations : iterations + 1;

export class Contest {
  private readonly children = new Map<BackendName, Child>();

  constructor(
    private readonly context: Context,
    private readonly rules: Rules,
  ) {}

  run(entry: Entry): Promise<Result> {
    const { problem } = entry;
    return withStash(problem, async (stashed) => {
      const { ours, answer } = await this.runOurs(entry, stashed);
      const race = (library: Library, limitMs: number): Promise<PeerFigures[]> =>
        this.attempt(`${entry.name}, ${library.label}`, () =>
          this.runPeer(entry, stashed, answer, library, limitMs),
        );
      const [peers, others]: PeerFigures[][] = [[], []];
      const fastestMs = (): number => Math.min(NO_LIMIT, ...peers.map(({ ms }) => ms));
      for (const library of entry.peers) peers.push(...(await race(library, fastestMs())));
      for (const library of entry.others ?? []) {
        // An approximate time means nothing without its inertia, so that library always runs.
        const patienceMs = library.isApproximate ? NO_LIMIT : (this.rules.patienceMs ?? NO_LIMIT);
        others.push(...(await race(library, Math.max(fastestMs(), patienceMs))));
      }
      return {
        ...{ size: describe(problem), allowedBytes: allowedBytes(problem, this.context.workers) },
        ...('labels' in answer && { iterations: answer.iterations, inertia: answer.inertia }),
        ...{ ours, peers: peers.sort((a, b) => a.ms - b.ms), others },
      };
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.children.values()].map((child) => child.close()));
    this.children.clear();
  }

  private async attempt<Item>(subject: string, work: () => Promise<Item[]>): Promise<Item[]> {
    try {
      return await work();
    } catch (error) {
      this.context.fail(`${subject}: ${(error as Error).message}`);
      return [];
    }
  }

  private async runOurs(
    { name, problem }: Entry,
    stashed: Stashed<Problem>,
  ): Promise<{ ours: Result['ours']; answer: Answer }> {
    const { backends, workers, fail } = this.context;
    const { repeats, keep, env, inlineUnderMs = 0 } = this.rules;
    const ours: Result['ours'] = {};
    let first: { answer: Answer; digest: string } | undefined;
    for (const backend of backends) {
      const child = this.children.get(backend) ?? new Child({ backend, env, execArgv: ['--expose-gc'] });
      this.children.set(backend, child);
      const request = { stashed, workers, repeats, inlineUnderMs: first ? 0 : inlineUnderMs };
      const { result } = await child.call(OURS, measureOurs, request).finally(() => keep || this.close());
      const { answer, digests, ...figures } = result;
      ours[backend] = figures;
      first ??= { answer, digest: digests[0] };
      for (const [index, digest] of digests.entries()) {
        if (digest !== first.digest) fail(`${name}: ${backend}${index ? ' inline' : ''} gives other bits`);
      }
    }
    if (!first) throw new Error('bench: there is no back end to run');
    try {
      checkExact(checkedPart(problem), first.answer);
    } catch (error) {
      fail(`${name}: ${(error as Error).message}`);
    }
    return { ours, answer: first.answer };
  }

  private async runPeer(
    { problem, isStrict, others = [] }: Entry,
    stashed: Stashed<Problem>,
    ours: Answer,
    library: Library,
    limitMs: number,
  ): Promise<PeerFigures[]> {
    if (!library.applies(problem)) return [];
    const { peers, workers: threads } = this.context;
    // From the same start, a peer is stopped after as many passes as ours took.
    const passes = 'labels' in ours && problem.task === 'kmeans' && problem.init ? passesOf(ours) : undefined;
    const settings = {
      threads,
      ...(problem.task !== 'kmeans' && { checkedStep: checkedStep(problem) }),
      ...(passes && { maxIterations: Math.max(1, passes - 1) }),
    };
    const raced = await peers.python<Raced | null>(
      'peers.py',
      'race',
      {
        library: library.name,
        problem: { ...stashed, ...settings },
        repeats: this.rules.repeats,
        limitMs,
        needsTime: others.includes(library),
      },
      { needs: [library.needs], threads, keep: this.rules.keep, env: this.rules.env },
    );
    if (!raced) return [];
    const { answer, ms, ...rest } = raced;
    const figures = { ...rest, label: library.label, inertia: answer?.inertia };
    if (!answer) return [{ ...figures, ms, isExtrapolated: true }];
    const agreement = library.isApproximate
      ? undefined
      : compareWithPeer(checkedPart(problem), ours, answer, isStrict?.(library) ?? false);
    // Rounding can make it converge sooner. It is then charged for the passes that it left out.
    const scale = passes ? Math.max(1, passes / passesOf(answer)) : 1;
    return [{ ...figures, agreement, ms: ms * scale, isExtrapolated: scale > 1 }];
  }
}

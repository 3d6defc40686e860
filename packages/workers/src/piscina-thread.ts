import type { Piscina } from 'piscina';
import { allocate, backend } from '../../ndarray/src/internal.js';
import { poolError, toError } from './errors.js';
import { launch } from './launch.js';
import type { Outcome, Request, ResourceLimits, Thread, Turn } from './protocol.js';

function deathOf(error: Error | undefined, exitCode: number): Error {
  if (!error) {
    const remedy = 'a kernel should return or throw, and not call process.exit';
    return poolError('ERR_WORKER_EXITED', `a worker exited with code ${exitCode}; ${remedy}`);
  }
  if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') {
    const remedy = 'keep large data in arrays, or raise resourceLimits.maxOldGenerationSizeMb';
    return poolError('ERR_WORKER_OUT_OF_MEMORY', `a worker ran out of heap memory; ${remedy}`, error);
  }
  return poolError('ERR_WORKER_CRASHED', `a worker crashed: ${error.message}`, error);
}

/** It holds the process open only while it has a request. */
export class PiscinaThread implements Thread {
  readonly ended: Promise<Error>;
  alive = true;
  private readonly piscina: Piscina;
  private readonly begun = allocate('int32', 1);
  private readonly backend = backend();
  private ranUserCode = false;

  constructor(resourceLimits: ResourceLimits) {
    this.piscina = launch(resourceLimits);
    // The worker's own events tell of every failure; unheard, this one would end the process.
    this.piscina.on('error', () => {});
    const [worker] = this.piscina.threads;
    let fatal: Error | undefined;
    // Ahead of Piscina's listeners, which would start a successor at once.
    worker.prependListener('error', (error) => {
      fatal = toError(error);
      // No job will report an error between turns.
      if (this.ranUserCode && !Atomics.load(this.begun, 0)) process.emitWarning(deathOf(fatal, 1));
      this.stop();
    });
    this.ended = new Promise((resolve) => {
      worker.prependListener('exit', (code) => {
        this.stop();
        resolve(deathOf(fatal, code));
      });
    });
  }

  async start(): Promise<void> {
    await this.request({ begun: this.begun, backend: this.backend });
  }

  async take(turn: Turn): Promise<Outcome> {
    try {
      const outcome = await this.request(turn);
      Atomics.store(this.begun, 0, 0);
      this.ranUserCode ||= turn.user !== undefined;
      return outcome;
    } catch (error) {
      if (this.alive || !this.ranUserCode || Atomics.load(this.begun, 0)) throw error;
      // What an earlier kernel left running killed the thread, and this step is none the worse.
      return { chunks: [], values: [] };
    }
  }

  async release(): Promise<void> {
    await this.request('release').catch(() => {});
  }

  private async request(request: Request): Promise<Outcome> {
    try {
      return await this.piscina.run(request);
    } catch (error) {
      throw this.alive ? error : await this.ended;
    }
  }

  stop(): void {
    if (!this.alive) return;
    this.alive = false;
    void this.piscina.destroy();
  }
}

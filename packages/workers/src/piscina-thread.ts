import type { Readable } from 'node:stream';
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { allocate, backend } from '../../ndarray/src/internal.js';
import { poolError, toError } from './errors.js';
import { launch } from './launch.js';
import { FLAGS, Flag, type Outcome, type ResourceLimits, type Thread, type Turn } from './protocol.js';
import type { Request } from './worker.js';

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

/** A turn waits until its output is read, and a stream reads on through `nextTick`, which tests may fake. */
function keepReading(output: Readable): void {
  const read = (): void => {
    while (output.resume().read() !== null);
  };
  // After all the pieces of one message, so that it is acknowledged once.
  output.on('data', () => Promise.resolve().then(read));
  read();
}

/** It holds the process open only while it has a request. */
export class PiscinaThread implements Thread {
  readonly ended: Promise<Error>;
  alive = true;
  private readonly piscina: Piscina;
  private readonly worker: Worker;
  private readonly flags = allocate('int32', FLAGS);
  private readonly channel = new MessageChannel();
  private readonly backend = backend();
  private ranUserCode = false;
  /** Settles the turn that went through the channel. */
  private pending: { resolve(outcome: Outcome): void; reject(death: Error): void } | undefined;

  constructor(resourceLimits: ResourceLimits) {
    this.piscina = launch(resourceLimits);
    // The worker's own events tell of every failure; unheard, this one would end the process.
    this.piscina.on('error', () => {});
    const [worker] = this.piscina.threads;
    this.worker = worker;
    for (const output of [worker.stdout, worker.stderr]) if (output) keepReading(output);
    this.channel.port1.on('message', (outcome) => this.receive(outcome)).unref();
    let fatal: Error | undefined;
    // Ahead of Piscina's listeners, which would start a successor at once.
    worker.prependListener('error', (error) => {
      fatal = toError(error);
      // No job will report an error between turns.
      if (this.ranUserCode && !Atomics.load(this.flags, Flag.begun)) process.emitWarning(deathOf(fatal, 1));
      this.stop();
    });
    this.ended = new Promise((resolve) => {
      worker.prependListener('exit', (code) => {
        this.stop();
        this.channel.port1.close();
        const death = deathOf(fatal, code);
        resolve(death);
        this.pending?.reject(death);
      });
    });
  }

  async start(): Promise<void> {
    const port = this.channel.port2;
    await this.request({ flags: this.flags, port, backend: this.backend }, [port]);
  }

  async take(turn: Turn): Promise<Outcome> {
    try {
      const outcome = await (turn.user && !turn.short ? this.request(turn) : this.post(turn));
      Atomics.store(this.flags, Flag.begun, 0);
      this.ranUserCode ||= turn.user !== undefined;
      return outcome;
    } catch (error) {
      if (this.alive || !this.ranUserCode || Atomics.load(this.flags, Flag.begun)) throw error;
      // What an earlier kernel left running killed the thread, and this step is none the worse.
      return { finished: 0, ms: 0, chunks: [], values: [] };
    }
  }

  poll(): boolean {
    const received = Atomics.load(this.flags, Flag.answered) && receiveMessageOnPort(this.channel.port1);
    if (received) this.receive(received.message);
    return Boolean(received);
  }

  async release(): Promise<void> {
    await this.request('release').catch(() => {});
  }

  private post(turn: Turn): Promise<Outcome> {
    Atomics.store(this.flags, Flag.answered, 0);
    this.channel.port1.postMessage(turn);
    Atomics.store(this.flags, Flag.sent, 1);
    this.worker.ref();
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
    });
  }

  private receive(outcome: Outcome): void {
    // A thread that is ending holds the process open until it has ended.
    if (this.alive) this.worker.unref();
    this.pending?.resolve(outcome);
    this.pending = undefined;
  }

  private async request(request: Request, transferList: MessagePort[] = []): Promise<Outcome> {
    try {
      const outcome = this.piscina.run(request, { transferList });
      Atomics.store(this.flags, Flag.sent, 1);
      return await outcome;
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

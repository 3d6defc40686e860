// The entry of every worker thread.

import { setTimeout as sleep } from 'node:timers/promises';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { type Backend, inheritBackend, nudgeCollector, taskNamed } from '../../ndarray/src/internal.js';
import { now, spin } from './clock.js';
import { Cell, Flag, type Outcome, type Runner, type Turn } from './protocol.js';
import { LINGER_MS } from './tuning.js';
import { takeTurn } from './turn.js';
import { RUNNERS } from './user/runners.js';
import { unpack } from './wire.js';

/** The first request. */
interface Start {
  readonly flags: Int32Array;
  /** Carries turns at built-in and short steps, and their outcomes. Either side can read it without its event loop. */
  readonly port: MessagePort;
  readonly backend: Backend;
}

/** What comes through Piscina. `release` makes the worker let go of the buffers it was sent. */
export type Request = Start | Turn | 'release';

let link: Start;

function open(turn: Turn): Runner | Promise<Runner> {
  const args = unpack(turn.args);
  if (turn.user) return RUNNERS[turn.name as keyof typeof RUNNERS](turn.user, args as never);
  const { run } = taskNamed(turn.name);
  return (chunk) => run(args, chunk);
}

function take(turn: Turn): Promise<Outcome> {
  Atomics.store(link.flags, Flag.begun, 1);
  return takeTurn(turn, () => open(turn));
}

/** Spins until the next message is sent, since waking a thread takes as long as a short step. */
function linger(): Turn | undefined {
  spin(() => Atomics.load(link.flags, Flag.sent), now() + LINGER_MS);
  return receiveMessageOnPort(link.port)?.message;
}

let lingering: NodeJS.Immediate | undefined;

async function serveChannel(turn: Turn | undefined): Promise<void> {
  clearImmediate(lingering);
  while (turn) {
    const outcome = await take(turn);
    if (turn.user) await flushOutput();
    Atomics.store(link.flags, Flag.sent, 0);
    link.port.postMessage(outcome);
    Atomics.store(link.flags, Flag.answered, 1);
    if (!Atomics.load(turn.control, Cell.linger)) return;
    // What a user kernel left behind, such as a timer or a rejection, comes before the next job.
    if (turn.user) lingering = setImmediate(() => serveChannel(linger()));
    turn = turn.user ? undefined : linger();
  }
}

/** A worker hands on its output a piece at a time, and the rest would be lost if the process ended. */
async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) while (stream.writableLength > 0) await sleep(1);
}

export default async function serve(request: Request): Promise<Outcome | undefined> {
  if (request === 'release') nudgeCollector();
  else if ('flags' in request) {
    link = request;
    link.port.on('message', serveChannel);
    inheritBackend(link.backend);
  } else {
    const outcome = await take(request);
    await flushOutput();
    return outcome;
  }
  return undefined;
}

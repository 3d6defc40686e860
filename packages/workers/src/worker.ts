// The entry of every worker thread.
import { inheritBackend, nudgeCollector, taskNamed } from '../../ndarray/src/internal.js';
import type { Outcome, Request, Runner, Turn } from './protocol.js';
import { takeTurn } from './turn.js';
import { RUNNERS } from './user/runners.js';
import { unpack } from './wire.js';

function open(turn: Turn): Runner | Promise<Runner> {
  const args = unpack(turn.args);
  if (turn.user) return RUNNERS[turn.name as keyof typeof RUNNERS](turn.user, args as never);
  const { run } = taskNamed(turn.name);
  return (chunk) => run(args, chunk);
}

/** A worker hands on its output a piece at a time, and the rest would be lost if the process ended. */
async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
}

let begun: Int32Array;

export default async function serve(request: Request): Promise<Outcome | undefined> {
  if (request === 'release') nudgeCollector();
  else if ('begun' in request) {
    begun = request.begun;
    inheritBackend(request.backend);
  } else {
    Atomics.store(begun, 0, 1);
    const outcome = await takeTurn(request, () => open(request));
    if (request.user) await flushOutput();
    return outcome;
  }
  return undefined;
}

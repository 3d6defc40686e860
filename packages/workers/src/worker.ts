// The entry of every worker thread. Importing the library and the methods registers their tasks.
import '../../ndarray/src/index.js';
import './methods/index.js';
import { taskNamed } from '../../ndarray/src/core/plan.js';
import { nudgeCollector } from '../../ndarray/src/core/pressure.js';
import type { Outcome, Request, Runner, Turn } from './protocol.js';
import { takeTurn } from './turn.js';
import { RUNNERS } from './user/runners.js';
import { unpack } from './wire.js';

function open(turn: Turn): Runner | Promise<Runner> {
  const args = unpack(turn.args);
  if (turn.kernel) return RUNNERS[turn.name as keyof typeof RUNNERS](turn.kernel, args as never);
  const { run } = taskNamed(turn.name);
  return (chunk) => run(args, chunk);
}

export default function serve(request: Request): Promise<Outcome> | undefined {
  if (typeof request === 'object') return takeTurn(request, () => open(request));
  if (request === 'release') nudgeCollector();
  return undefined;
}

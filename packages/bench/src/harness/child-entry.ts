import type { ChildFailure, ChildReply, ChildRequest } from './child.js';
import { peakBytes } from './memory.js';

process.on('message', async ({ module, name, args }: ChildRequest) => {
  try {
    const fn = (await import(module))[name];
    if (typeof fn !== 'function') throw new Error(`${module} exports no function named '${name}'`);
    const result = await fn(args);
    process.send?.({ result, peakBytes: peakBytes() } satisfies ChildReply<unknown>);
  } catch (error) {
    process.send?.({ error } satisfies ChildFailure);
  }
});
process.once('disconnect', () => process.exit());

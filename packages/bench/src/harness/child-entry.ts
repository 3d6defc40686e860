import type { ChildReply, ChildRequest } from './child.js';
import { peakBytes } from './memory.js';

process.once('message', async ({ module, name, args }: ChildRequest) => {
  const fn = (await import(module))[name];
  if (typeof fn !== 'function') throw new Error(`inChild: ${module} exports no function named '${name}'`);
  const result = await fn(args);
  process.send?.({ result, peakBytes: peakBytes() } satisfies ChildReply<unknown>);
});
process.once('disconnect', () => process.exit());

import * as nd from 'ndshare';
import { expect, test, vi } from 'vitest';
import { unstash, withStash } from '../src/harness/exchange.js';

test('arrays go through files, and are never listed as JSON', async () => {
  const data = nd.arange(6).reshape([2, 3]).T;
  const listed = vi.spyOn(nd.NDArray.prototype, 'toJSON');
  const back = await withStash({ k: 2, parts: [{ data }, new Int32Array([7]), null] }, async (stashed) =>
    unstash(stashed),
  );
  expect(listed).not.toHaveBeenCalled();
  expect([back.k, back.parts[0].data.toArray(), back.parts[1].toArray(), back.parts[2]]).toEqual([
    2,
    data.toArray(),
    [7],
    null,
  ]);
});

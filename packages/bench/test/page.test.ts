import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('docs/performance.md stays a page to read', () => {
  const page = readFileSync(new URL('../../../docs/performance.md', import.meta.url), 'utf8');
  expect(page.trim().split(/\s+/).length).toBeLessThanOrEqual(2500);
});

import { expect, test } from 'vitest';
import { parseCommand } from '../src/command.js';
import { drawChart } from '../src/harness/chart.js';
import { formatTarget } from '../src/harness/format.js';
import { Peers } from '../src/harness/peers.js';
import { replaceSection } from '../src/harness/publish.js';
import { longestStall } from '../src/harness/stall.js';

test('a section is added once, and then replaced in place', () => {
  const page = replaceSection(replaceSection('# Title\n', 'a', 'old'), 'b', 'other');
  expect(replaceSection(page, 'a', 'new $&')).toBe(page.replace('old', () => 'new $&'));
  expect(() => replaceSection('<!-- bench:a -->\nprose', 'a', 'new')).toThrow('<!-- /bench:a -->');
});

test.each([
  [['nothing'], "no suite 'nothing'"],
  [['peers', '--backend', 'gpu'], "no back end 'gpu'"],
  [['peers', '--workers', '0'], "--workers is '0'"],
  [['peers', 'Gaussian', '--docs'], 'whole runs'],
  [['sweep', '--saved-peers', '--docs'], 'whole runs'],
  [['sweep', '--seed', '1.5'], "--seed is '1.5'"],
  [['sweep', '--cells', '0'], "--cells is '0'"],
  [['peers', '--seed', '1'], 'the sweep alone'],
])('%j is refused', (args, message) => {
  expect(() => parseCommand(args)).toThrow(message);
});

test('a chart keeps labels as text, and leaves out missing values', () => {
  const svg = drawChart({
    kind: 'bars',
    title: 'a < b',
    series: ['x', 'y'],
    rows: [{ label: '<b>', values: [3, undefined] }],
  });
  expect(svg).toContain('3.00×');
  expect(svg).not.toMatch(/<b>|a < b|NaN|undefined/);
});

test('a missed target is marked', () => {
  expect([formatTarget(3.5, 4), formatTarget(4.5, 4)]).toEqual(['3.50× (4×, missed)', '4.50× (4×)']);
});

test('a peer that cannot be installed is reported, and stops nothing', async () => {
  const peers = new Peers(true);
  const needs = [{ module: 'no_such_module', label: 'Absent', requirement: 'absent' }];
  expect(await peers.python('peers.py', 'measure', {}, { needs, threads: 1 })).toBeUndefined();
  expect([...peers.missing]).toEqual([expect.stringMatching(/^Absent was left out: .*absent/)]);
});

test('a call that blocks from start to end counts as a stall', async () => {
  const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  expect(await longestStall(block)).toBeGreaterThan(25);
});

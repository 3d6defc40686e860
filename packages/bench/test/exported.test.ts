import { expect, test } from 'vitest';
import { RULES } from '../../ndarray/src/generated/elementwise.js';
import { REDUCTIONS } from '../../ndarray/src/ops/reductions/plans.js';
import { exportedCases } from '../src/suites/ops/exported.js';
import { agrees } from '../src/suites/ops/exported-report.js';

const cases = exportedCases();
const dtypesOf = (name: string) => [
  ...new Set(cases.filter(({ fn }) => fn === name).map(({ dtype }) => dtype)),
];

test('of the operations and reductions, only those that are not exported lack a case', () => {
  const untimed = Object.keys({ ...RULES, ...REDUCTIONS }).filter((name) => dtypesOf(name).length === 0);
  expect(untimed).toEqual(['roundFraction', 'roundTens', 'checkExponent']);
});

test('a function is timed in both floats, and in integers where it keeps them', () => {
  expect(dtypesOf('arccosh')).toEqual(['float32', 'float64']);
  expect(dtypesOf('power')).toEqual(['float32', 'float64', 'int32']);
  expect(dtypesOf('leftShift')).toEqual(['int32']);
});

test('a wrong or missing result does not agree', () => {
  expect(agrees('float32', [1, 2.0001], [1, 2])).toBe(true);
  expect(agrees('float64', [1, 2.0001], [1, 2])).toBe(false);
  expect(agrees('float32', [1, Number.NaN], [1, 2])).toBe(false);
});

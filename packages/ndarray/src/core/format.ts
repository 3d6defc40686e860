import { type Elements, toNested } from './nested.js';

export function formatArray(array: Elements): string {
  return String(toNested(array));
}

export function inspectArray(array: Elements): string {
  return `array(${formatArray(array)}, dtype=${array.dtype})`;
}

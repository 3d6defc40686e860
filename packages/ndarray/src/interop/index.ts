export { array2string, type PrintOptions } from './print.js';
export { fromScijs, type ScijsArray, type ScijsLayout, toScijs } from './scijs.js';

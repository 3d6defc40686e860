import * as nd from 'ndshare';

export const ndindex = (shape: number[]) => [...nd.ndindex(shape)];
export const ndenumerate = (a: nd.NDArray) => [...nd.ndenumerate(a)];
export const forOf = (a: nd.NDArray) => Array.from(a);

export const fromFunction = (shape: number[]) =>
  nd.fromFunction((...index) => index.reduce((sum, i, axis) => sum + i * 10 ** axis, 0), shape);

export const applyAlongAxis = (a: nd.NDArray, options: { axis: number }) =>
  nd.applyAlongAxis(a, (lane) => lane.slice('::-2'), options);

export const applyOverAxes = (a: nd.NDArray, options: { axes: number[] }) =>
  nd.applyOverAxes(a, (array, axis) => array.take([-1], { axis }), options);

export const flat = (a: nd.NDArray) => [...a.flat];

// A partition leaves the order within each side open. Sorting the sides apart must give the sorted lane.
import * as nd from 'ndshare';

function sortSides(a: nd.NDArray, kth: nd.Kth, axis: number): nd.NDArray {
  const length = a.shape.at(axis) as number;
  const cuts = [kth].flat().flatMap((k) => [(k + length) % length, ((k + length) % length) + 1]);
  const before = Array(axis < 0 ? axis + a.ndim : axis).fill(':');
  const edges = a.size === 0 ? [] : [0, ...cuts.sort((x, y) => x - y), length];
  for (let i = 1; i < edges.length; i++) {
    const side = a.slice(...before, `${edges[i - 1]}:${edges[i]}`);
    side.assign(nd.sort(side, { axis }));
  }
  return a;
}

export const partition = (a: nd.NDArray, kth: nd.Kth, { axis }: { axis: number }) =>
  sortSides(nd.partition(a, kth, { axis }), kth, axis);

export const argpartition = (a: nd.NDArray, kth: nd.Kth, { axis }: { axis: number }) =>
  sortSides(nd.takeAlongAxis(a, nd.argpartition(a, kth, { axis }), { axis }), kth, axis);

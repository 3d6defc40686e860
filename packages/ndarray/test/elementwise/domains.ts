// Seeded operands for each float function: ordinary ones, the whole range, and where its method is weakest.
import * as nd from 'ndshare';
import type { Name } from './precise.js';

export type Float = 'float32' | 'float64';
type Draw = () => number;

/** For each function, ways to draw its operands. */
export function domains(dtype: Float): Record<Name, (() => number | number[])[]> {
  const rng = nd.rng(7);
  let stock: number[] = [];
  const unit = () => {
    if (stock.length === 0) stock = [...rng.random([4096]).data];
    return stock.pop() as number;
  };
  const [digits, least, top] = dtype === 'float32' ? [24, -149, 127.99] : [53, -1074, 1023.99];
  const between = (low: number, high: number) => () => low + (high - low) * unit();
  const binades = (low: number, high: number) => () => 2 ** between(low, high)();
  const signed = (draw: Draw) => () => (unit() < 0.5 ? -draw() : draw());
  const plus = (base: number, draw: Draw) => () => base + draw();
  const pair =
    (x: Draw, w: Draw = x) =>
    () => [x(), w()];

  const positive = binades(least, top);
  const subnormal = binades(least, least + digits);
  const largest = binades(top - 2, top);
  const small = binades(1 - digits, -0.01);
  const anywhere = [between(-1.5, 1.5), between(-10, 10), signed(binades(-60, 60)), signed(positive)];
  const edges = (perBinade: number) => [
    between((least - 2) * perBinade, (least + digits + 2) * perBinade),
    between((top - 2) * perBinade, (top + 2) * perBinade),
  ];
  const growing = [...anywhere, between(-top, top), ...edges(Math.LN2)];
  const logs = [between(0.3, 3), positive, subnormal, largest, plus(1, signed(small))];
  const inside = [
    between(-1, 1),
    between(0.45, 0.6),
    signed(binades(least, -1)),
    signed(small),
    signed(() => 1 - small()),
  ];
  const nearAxis = () => Math.round(binades(0, 24)()) * (Math.PI / 2);
  const angles = [...anywhere, nearAxis, between(2 ** 19, 2 ** 21), largest];
  const points = [...anywhere, signed(subnormal), signed(largest)].map((draw) => pair(draw));
  /** With an exponent that keeps the power in range. */
  const raised = (base: Draw) => () => {
    const x = base();
    return [x, between(least, top)() / Math.log2(x)];
  };
  const cancelling = () => {
    const p = binades(-40, -1)();
    return [Math.log1p(-p), Math.log(p) + between(-0.2, 0.2)()];
  };
  const whole = () => Math.round(between(-20, 20)());

  return {
    exp: growing,
    exp2: [...anywhere, ...edges(1)],
    expm1: [...growing, between(-45, 45)],
    log: logs,
    log2: logs,
    log10: logs,
    log1p: [...inside, positive, between(0, 3)],
    logaddexp: [...points, cancelling, pair(between(-top, -3), signed(binades(least, 0)))],
    power: [
      ...logs.map(raised),
      raised(between(0.9, 1.1)),
      pair(between(-9, 9), whole),
      pair(positive, signed(positive)),
    ],
    cbrt: [...anywhere, subnormal, largest],
    hypot: points,
    sin: angles,
    cos: angles,
    tan: angles,
    arcsin: inside,
    arccos: inside,
    arctan: anywhere,
    arctan2: points,
    sinh: [...growing, between(-25, 25)],
    cosh: [...growing, between(-25, 25)],
    tanh: [...anywhere, signed(small)],
    arcsinh: [...anywhere, largest],
    arccosh: [between(1, 3), plus(1, small), binades(0, 60), binades(0, top)],
    arctanh: inside,
  };
}

/** One array for each operand, with `count` elements from each way of drawing. */
export function draw(ways: (() => number | number[])[], count: number, dtype: Float): nd.NDArray<Float>[] {
  const rows = ways.flatMap((way) => Array.from({ length: count }, () => [way()].flat()));
  return rows[0].map((_, p) =>
    nd.array(
      rows.map((row) => row[p]),
      { dtype },
    ),
  );
}

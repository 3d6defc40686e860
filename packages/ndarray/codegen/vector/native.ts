// Prints the routines as C++ on native/simd/lanes.h, for native/stream-math.cc.
import { bitsOf, isStep, type Operator, type Routine, type Step, type Value } from './graph.js';
import type { Loop, Program } from './trace.js';

type Form = (operands: string[], detail: Step['detail']) => string;

const infix =
  (sign: string): Form =>
  ([a, b]) =>
    `${a} ${sign} ${b}`;
const onBits =
  (sign: string): Form =>
  ([a, b], by) =>
    `F64(U64(${a}) ${sign} ${by ?? `U64(${b})`})`;
const call =
  (name: string): Form =>
  (operands) =>
    `${name}(${operands.join(', ')})`;

const FORMS: Record<Exclude<Operator, 'input' | 'rare'>, Form> = {
  add: infix('+'),
  subtract: infix('-'),
  multiply: infix('*'),
  divide: infix('/'),
  sqrt: call('squareRoot'),
  min: call('smaller'),
  max: call('larger'),
  toFloat32: call('roundToFloat'),
  less: call('less'),
  lessEqual: call('lessEqual'),
  equal: call('equal'),
  both: call('both'),
  either: call('either'),
  not: call('invert'),
  select: call('select'),
  and: onBits('&'),
  or: onBits('|'),
  xor: onBits('^'),
  addBits: onBits('+'),
  subtractBits: onBits('-'),
  shiftLeft: onBits('<<'),
  shiftRight: onBits('>>'),
  lookUp: ([k], table) => `lookUp(${table}, U64(${k}))`,
  call: (operands, name) => `${name}Lanes(${operands.join(', ')})`,
};

/** The steps for several vectors in turn, since one chain of dependent steps leaves the processor idle. */
function body({ steps }: Routine, copies: number, input: (position: number, copy: number) => string): string {
  const constants = new Set<string>();
  const nameOf = (value: Value, copy: number): string => {
    if (isStep(value)) return `v${value.id}_${copy}`;
    const name = `x${bitsOf(value).toString(16)}`;
    constants.add(`const F64 ${name} = F64(0${name}ull - U64{});`);
    return name;
  };
  const line = (step: Step, copy: number): string => {
    const { operator, detail } = step;
    const operands = step.operands.map((operand) => nameOf(operand, copy));
    if (operator === 'input') return input(detail as number, copy);
    if (operator !== 'rare')
      return FORMS[operator](operator === 'lookUp' ? operands.slice(0, 1) : operands, detail);
    const [mask, usual, ...given] = operands;
    return `__builtin_expect(any(${mask}), 0) ? select(${mask}, ${FORMS.call(given, detail)}, ${usual}) : ${usual}`;
  };
  const lines = steps.flatMap((step) =>
    Array.from({ length: copies }, (_, copy) => `const auto ${nameOf(step, copy)} = ${line(step, copy)};`),
  );
  return [...[...constants].map((constant) => `[[maybe_unused]] ${constant}`), ...lines].join('\n  ');
}

const signature = ({ name, arity }: Routine): string =>
  `__attribute__((noinline)) F64 ${name}Lanes(${Array.from({ length: arity }, (_, i) => `F64 in${i}`).join(', ')})`;

function loop({ operation, dtype, routine }: Loop): string {
  const type = dtype === 'float32' ? 'float' : 'double';
  // Four vectors at a time timed faster than two, but for the shorter float64 loops. kGroup allows for four.
  const copies = dtype === 'float32' || routine.steps.length > 110 ? 4 : 2;
  const each = (count: number, text: (i: number) => string): string =>
    Array.from({ length: count }, (_, i) => text(i)).join('\n  ');
  return `void ${operation}_${dtype}(Index n, char* const* operands) {
  ${each(routine.arity + 1, (p) => `${type}* const p${p} = reinterpret_cast<${type}*>(operands[${p}]);`)}
  for (Index i = 0; i < n; i += ${copies} * kDoubles) {
  ${body(routine, copies, (position, copy) => `loadDoubles(p${position + 1} + i + ${copy} * kDoubles)`)}
  ${each(copies, (copy) => `storeDoubles(p0 + i + ${copy} * kDoubles, v${routine.result.id}_${copy});`)}
  }
}`;
}

export function printNative({ loops, routines, tables }: Program): string {
  return [
    ...[...tables].map(([name, table]) => `alignas(64) constexpr double ${name}[] = {${table.join(', ')}};`),
    ...routines.map((routine) => `${signature(routine)};`),
    ...routines.map(
      (routine) =>
        `${signature(routine)} {\n  ${body(routine, 1, (i) => `in${i}`)}\n  return v${routine.result.id}_0;\n}`,
    ),
    ...loops.map(loop),
    ...loops
      .filter(({ dtype }) => dtype === 'float64')
      .map(({ operation, routine }) => `NDSHARE_STREAM_MATH(${operation}, ${routine.arity});`),
  ].join('\n');
}

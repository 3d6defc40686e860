// Prints the routines as AssemblyScript, for assembly/stream.
import { bitsOf, isStep, type Operator, type Routine, type Step, type Value } from './graph.js';
import type { Loop, Program } from './trace.js';

/** $0 is the first operand, and $d the step's detail. */
const FORMS: Record<Exclude<Operator, 'input' | 'call' | 'rare'>, string> = {
  add: 'f64x2.add($0, $1)',
  subtract: 'f64x2.sub($0, $1)',
  multiply: 'f64x2.mul($0, $1)',
  divide: 'f64x2.div($0, $1)',
  sqrt: 'f64x2.sqrt($0)',
  min: 'f64x2.pmin($1, $0)',
  max: 'f64x2.pmax($1, $0)',
  toFloat32: 'f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero($0))',
  less: 'f64x2.lt($0, $1)',
  lessEqual: 'f64x2.le($0, $1)',
  equal: 'f64x2.eq($0, $1)',
  both: 'v128.and($0, $1)',
  either: 'v128.or($0, $1)',
  not: 'v128.not($0)',
  select: 'v128.bitselect($1, $2, $0)',
  and: 'v128.and($0, $1)',
  or: 'v128.or($0, $1)',
  xor: 'v128.xor($0, $1)',
  addBits: 'i64x2.add($0, $1)',
  subtractBits: 'i64x2.sub($0, $1)',
  shiftLeft: 'i64x2.shl($0, $d)',
  shiftRight: 'i64x2.shr_u($0, $d)',
  lookUp:
    'v128.load64_lane($d + (i32x4.extract_lane(v128.and($0, $1), 2) << 3), ' +
    'v128.load64_zero($d + (i32x4.extract_lane(v128.and($0, $1), 0) << 3)), 1)',
};

const ACCESS = {
  float32: {
    bytes: 8,
    load: (at: string) => `f64x2.promote_low_f32x4(v128.load64_zero(${at}))`,
    store: (value: string) => `v128.store64_lane(y + at, f32x4.demote_f64x2_zero(${value}), 0)`,
  },
  float64: {
    bytes: 16,
    load: (at: string) => `v128.load(${at})`,
    store: (value: string) => `v128.store(y + at, ${value})`,
  },
};

export function printWasm({ loops, routines, tables }: Program): string {
  // V8 rebuilds a vector constant at every use, so they are read from memory instead.
  const constants: bigint[] = [];
  const nameOf = (value: Value): string => {
    if (isStep(value)) return `s${value.id}`;
    if (!constants.includes(bitsOf(value))) constants.push(bitsOf(value));
    return `v128.load(CONSTANTS + ${16 * constants.indexOf(bitsOf(value))})`;
  };
  const line = ({ operator, operands, detail }: Step, input: (position: number) => string): string => {
    const names = operands.map(nameOf);
    if (operator === 'input') return input(detail as number);
    if (operator === 'call') return `${detail}Lanes(${names.join(', ')})`;
    if (operator !== 'rare') return FORMS[operator].replace(/\$(\w)/g, (_, key) => names[key] ?? detail);
    const [mask, usual, ...given] = names;
    return `v128.any_true(${mask}) ? v128.bitselect(${detail}Lanes(${given.join(', ')}), ${usual}, ${mask}) : ${usual}`;
  };
  const body = ({ steps }: Routine, input: (position: number) => string): string =>
    steps.map((step) => `const ${nameOf(step)} = ${line(step, input)};`).join('\n  ');

  const rare = (routine: Routine): string => {
    const parameters = Array.from({ length: routine.arity }, (_, i) => `in${i}: v128`).join(', ');
    return `function ${routine.name}Lanes(${parameters}): v128 {
  ${body(routine, (i) => `in${i}`)}
  return ${nameOf(routine.result)};
}`;
  };
  const loop = ({ operation, dtype, routine }: Loop): string => {
    const { bytes, load, store } = ACCESS[dtype];
    return `export function ${operation}_${dtype}(y: usize, x: usize, w: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += ${bytes}) {
  ${body(routine, (position) => load(`${'xw'[position]} + at`))}
  ${store(nameOf(routine.result))};
  }
}`;
  };

  const functions = [...routines.map(rare), ...loops.map(loop)];
  return [
    `const CONSTANTS = memory.data<u64>([${constants.flatMap((bits) => [bits, bits]).join(', ')}], 16);`,
    ...[...tables].map(([name, table]) => `const ${name} = memory.data<f64>([${table.join(', ')}]);`),
    ...functions,
  ].join('\n');
}

// A function as straight-line operations on vectors of float64.

/** Operations on the bits treat a lane as a 64-bit integer. Comparisons give masks, as do `both`, `either` and `not`. */
export type Operator =
  | 'input'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'sqrt'
  | 'min'
  | 'max'
  | 'toFloat32'
  | 'less'
  | 'lessEqual'
  | 'equal'
  | 'both'
  | 'either'
  | 'not'
  | 'select'
  | 'and'
  | 'or'
  | 'xor'
  | 'addBits'
  | 'subtractBits'
  | 'shiftLeft'
  | 'shiftRight'
  | 'lookUp'
  | 'call'
  | 'rare';

export type Table = readonly number[];

/** A bigint is a constant given by its bits. */
export type Value = Step | number | bigint;

export interface Step {
  readonly id: number;
  readonly operator: Operator;
  /** For `rare`: a mask, the value where it is clear, and then the arguments of the function for the other lanes. */
  readonly operands: readonly Value[];
  /** An input's position, a shift's distance, or the name of a table or function. */
  readonly detail?: number | string;
}

export interface Routine {
  readonly name: string;
  readonly arity: number;
  /** In order, and only those that the result needs. */
  readonly steps: readonly Step[];
  readonly result: Step;
}

export const isStep = (value: unknown): value is Step => typeof value === 'object' && !Array.isArray(value);

export function bitsOf(constant: number | bigint): bigint {
  if (typeof constant === 'bigint') return constant;
  return Number.isNaN(constant) ? 0x7ff8n << 48n : new BigUint64Array(Float64Array.of(constant).buffer)[0];
}

export class Graph {
  private readonly steps = new Map<string, Step>();

  /** The same operation on the same operands is made once. */
  step(operator: Operator, operands: readonly Value[], detail?: number | string): Step {
    const key = [operator, detail, ...operands.map((v) => (isStep(v) ? `#${v.id}` : bitsOf(v)))].join();
    const step = this.steps.get(key) ?? { id: this.steps.size, operator, operands, detail };
    this.steps.set(key, step);
    return step;
  }

  routine(name: string, arity: number, result: Step): Routine {
    const needed = new Set([result]);
    for (const { operands } of needed) for (const operand of operands.filter(isStep)) needed.add(operand);
    return { name, arity, steps: [...needed].sort((a, b) => a.id - b.id), result };
  }
}

// Turns the functions of src/kernels/js/math into routines without branches: calls are inlined, constants
// folded, and `?:` becomes a selection by mask.
import * as coefficients from '../../src/kernels/js/math/coefficients.js';
import { OPERATIONS } from '../elementwise-table.js';
import { Graph, type Operator, type Routine, type Step, type Table, type Value } from './graph.js';
import { type Definition, type Expression, parse, type Statement } from './parse.js';
import { primitives, SIGN } from './primitives.js';

export interface Loop {
  readonly operation: string;
  readonly dtype: 'float32' | 'float64';
  readonly routine: Routine;
}

export interface Program {
  readonly loops: readonly Loop[];
  /** What loops call for their rare cases. */
  readonly routines: readonly Routine[];
  readonly tables: ReadonlyMap<string, Table>;
}

type Known = Value | Table | boolean;
type Scope = Map<string, Known>;

const GLOBALS: Record<string, Known> = {
  ...coefficients,
  ...Object.fromEntries(
    (['PI', 'LN2', 'LOG2E', 'LOG10E'] as const).map((name) => [`Math.${name}`, Math[name]]),
  ),
  Infinity,
  'Number.NaN': Number.NaN,
};

const FOLDS: Record<string, (a: number, b: number) => number | boolean> = {
  negate: (a) => -a,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
  '>': (a, b) => a > b,
};

const OPERATORS: Record<string, Operator> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '<': 'less',
  '<=': 'lessEqual',
  '===': 'equal',
  '&&': 'both',
  '||': 'either',
  '!': 'not',
  '?': 'select',
};

class Tracer {
  private readonly graph = new Graph();
  private readonly extra: Scope = new Map();
  private readonly primitives: ReturnType<typeof primitives>;

  /** A routine for rare cases calls whole operations and does not inline them, which keeps the code small. */
  constructor(
    private readonly name: string,
    private readonly definitions: ReadonlyMap<string, Definition>,
    tables: Map<string, Table>,
    private readonly isRare: boolean,
  ) {
    this.primitives = primitives(this.graph, (table) => {
      const tableName = Object.keys(GLOBALS).find((key) => GLOBALS[key] === table) as string;
      tables.set(tableName, table);
      return tableName;
    });
  }

  routine(): Routine {
    const { parameters } = this.definitions.get(this.name) ?? this.refuse('it');
    const inputs = parameters.map((_, position) => this.graph.step('input', [], position));
    return this.graph.routine(this.name, inputs.length, this.inline(this.name, inputs) as Step);
  }

  private refuse(what: string): never {
    throw new SyntaxError(`${this.name}: ${what} has no vector form`);
  }

  private inline(name: string, operands: readonly Known[]): Value {
    const { parameters, body } = this.definitions.get(name) ?? this.refuse(name);
    return this.run(body, new Map(parameters.map((parameter, i) => [parameter, operands[i]])));
  }

  private run([statement, ...rest]: readonly Statement[], scope: Scope): Value {
    const { value } = statement;
    if (statement.kind === 'return') return this.evaluate(value, scope) as Value;
    if (statement.kind === 'assign') {
      (statement.name.startsWith('extra[') ? this.extra : scope).set(
        statement.name,
        this.evaluate(value, scope),
      );
      return this.run(rest, scope);
    }
    if (value[0] !== 'call') this.refuse('an `if` that returns anything but a call');
    const [, callee, ...given] = value;
    const operands = given.map((operand) => this.evaluate(operand, scope));
    const usual = this.run(rest, scope);
    const mask = this.evaluate(statement.condition, scope);
    return this.graph.step('rare', [mask, usual, ...operands] as Value[], callee as string);
  }

  private named(name: string, scope: Scope): Known {
    if (/^\d/.test(name)) return Number(name);
    if (name.endsWith('.length')) return (this.named(name.split('.')[0], scope) as Table).length;
    return scope.get(name) ?? GLOBALS[name] ?? this.refuse(name);
  }

  private evaluate(expression: Expression, scope: Scope): Known {
    if (typeof expression === 'string') return this.named(expression, scope);
    const [operator, parts] = [expression[0] as string, expression.slice(1)];
    const name = parts[0] as string;
    if (operator === 'index') {
      const element = `${name}[${parts[1]}]`;
      if (name === 'extra') return this.extra.get(element) ?? this.refuse(`the unset ${element}`);
      return (this.named(name, scope) as Table)[Number(parts[1])];
    }
    const operands = parts.slice(operator === 'call' ? 1 : 0).map((part) => this.evaluate(part, scope));
    if (operator !== 'call') return this.apply(operator, operands);
    if (name in this.primitives) return this.primitives[name](...(operands as never[]));
    if (this.isRare && OPERATIONS[name]?.vector) return this.graph.step('call', operands as Value[], name);
    return this.inline(name, operands);
  }

  private apply(operator: string, operands: readonly Known[]): Known {
    const [a, b, c] = operands as Value[];
    if (operator in FOLDS && operands.every((operand) => typeof operand === 'number'))
      return FOLDS[operator](a as number, b as number);
    if (operator === '?' && typeof operands[0] === 'boolean') return operands[0] ? b : c;
    if ((operator === '*' && b === 1) || (operator === '+' && Object.is(b, -0))) return a;
    if (operator === '*' && a === 1) return b;
    if (operator === 'negate') return this.graph.step('xor', [a, SIGN]);
    if (operator[0] === '>') return this.apply(operator.replace('>', '<'), [b, a]);
    return this.graph.step(OPERATORS[operator] ?? this.refuse(operator), operands as Value[]);
  }
}

/** Both loops of each operation that the table marks `vector`, from the source of their functions. */
export function trace(source: string): Program {
  const definitions = parse(source);
  const tables = new Map<string, Table>();
  const loops = Object.entries(OPERATIONS).flatMap(([operation, { vector }]) =>
    (['float32', 'float64'] as const).flatMap((dtype) =>
      vector
        ? { operation, dtype, routine: new Tracer(vector[dtype], definitions, tables, false).routine() }
        : [],
    ),
  );
  const routines = new Map<string, Routine>();
  const pending = loops.map(({ routine }) => routine);
  for (const { steps } of pending) {
    for (const { operator, detail } of steps) {
      const name = detail as string;
      if ((operator !== 'rare' && operator !== 'call') || routines.has(name)) continue;
      const routine = new Tracer(name, definitions, tables, true).routine();
      routines.set(name, routine);
      pending.push(routine);
    }
  }
  return { loops, routines: [...routines.values()], tables };
}

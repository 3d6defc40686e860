// One loop for each operation and dtype: a loop shared by several typed-array classes is far slower.
import { DTYPE_NAMES, DTYPES, type DType, isBigDType } from '../src/core/dtype.js';
import { givesBool } from '../src/core/promote.js';
import { type Kind, OPERATIONS, type Operation } from './elementwise-table.js';

/** Each input's element (as the table names it), array, position and stride. */
const INPUTS = ['xajt', 'wbku', 'zclo', 'vdmp', 'qegh'];

function kindOf(dtype: DType): Kind {
  if (dtype === 'bool' || dtype === 'float32' || dtype === 'float64') return dtype;
  return isBigDType(dtype) ? 'big' : 'int';
}

const TURN = [0, 1, 2, 3];

/** Four elements a turn, which leaves the rest to the plain loop. Strided reads all go first, so that their misses overlap. */
function unrolled(expression: string): string {
  const of = (x: string, w: string): string => expression.replace('x', x).replace('w', w);
  const dense = TURN.map((e) => `y[i + ${e}] = ${of(`a[j + ${e}]`, `b[k + ${e}]`)};`);
  const reads = TURN.map((e) => `const x${e} = a[j], w${e} = b[k]; j += t; k += u;`);
  const writes = TURN.map((e) => `y[i] = ${of(`x${e}`, `w${e}`)}; i += s;`);
  return `if (s === 1 && t === 1 && u === 1) for (; n > 3; n -= 4, i += 4, j += 4, k += 4) { ${dense.join(' ')} }
      else for (; n > 3; n -= 4) { ${reads.join(' ')} ${writes.join(' ')} }`;
}

function line({ arity, rule, unroll }: Operation, dtype: DType, expression: string): string {
  const inputs = INPUTS.slice(0, arity);
  const data = (isBool: boolean): string => DTYPES[isBool ? 'bool' : dtype].Data.name;
  const parameters = inputs.map(
    ([, array, at, stride], p) =>
      `${array}: ${data(rule === 'select' && p === 0)}, ${at}: number, ${stride}: number`,
  );
  const steps = inputs.map(([, , at, stride]) => `${at} += ${stride}`);
  const reads = inputs.map(([element, array, at]) => `${element} = ${array}[${at}]`);
  return `(n: number, y: ${data(givesBool(rule))}, i: number, s: number, ${parameters.join(', ')}): void => {
      ${unroll && DTYPES[dtype].kind === 'float' ? unrolled(expression) : ''}
      for (; n > 0; n--, i += s, ${steps.join(', ')}) { const ${reads.join(', ')}; y[i] = ${expression}; }
    }`;
}

function entry(name: string, operation: Operation): string {
  const lines = DTYPE_NAMES.flatMap((dtype) => {
    const expression = operation[kindOf(dtype)];
    return expression ? [`${dtype}: ${line(operation, dtype, expression)}`] : [];
  });
  if (operation.mixed) lines.push(`mixed: ${line(operation, 'int64', operation.mixed)}`);
  return `  ${name}: () => ({\n    ${lines.join(',\n    ')} })`;
}

export default function generate(): string {
  const operations = Object.entries(OPERATIONS);
  const namesWith = (field: keyof Operation): string =>
    JSON.stringify(operations.filter(([, operation]) => operation[field]).map(([name]) => name));
  return `import type { DType } from '../core/dtype.js';
import * as S from '../kernels/js/scalar-math.js';

export type Lines = Partial<Record<DType | 'mixed', (...run: never[]) => void>>;

export const RULES = {${operations.map(([name, { rule }]) => `${name}: '${rule}'`).join(', ')}} as const;

export type OperationName = keyof typeof RULES;

export const STREAMING: ReadonlySet<OperationName> = new Set(${namesWith('streams')});

/** The operations whose float loops come from src/kernels/js/math. */
export const MATH: ReadonlySet<OperationName> = new Set(${namesWith('vector')});

/** Each operation's loops, made on first use so that importing stays cheap. */
export const makeLines: Record<OperationName, () => Lines> = {
${operations.map(([name, operation]) => entry(name, operation)).join(',\n')}};`;
}

// All that it takes to label new rows as the first ones were labelled, and its file.
import { readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { METRICS, type Metric } from './command.js';
import { modelBeside } from './paths.js';

const FORMAT = 'ndshare k-means';
const VERSION = 1;

export interface Model {
  readonly columns: readonly string[];
  /** What each column is divided by before it is compared with the centres. */
  readonly scales: nd.NDArray<'float64'>;
  readonly metric: Metric;
  /** As k-means found them, so that a row's label does not hang on a rounding. */
  readonly scaledCentres: nd.NDArray<'float64'>;
}

/** The centres in the units of the file. */
export function centresOf({ scaledCentres, scales }: Model): nd.NDArray<'float64'> {
  return nd.multiply(scaledCentres, scales);
}

export function saveModel(path: string, { columns, scales, metric, scaledCentres }: Model): Promise<void> {
  const fields = { format: FORMAT, version: VERSION, metric, columns, scales: scales.toArray() };
  const lines = Object.entries(fields).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const centres = scaledCentres.toArray().map((centre) => `    ${JSON.stringify(centre)}`);
  return writeFile(path, `{\n${lines.join('')}  "scaledCentres": [\n${centres.join(',\n')}\n  ]\n}\n`);
}

function parseModel(path: string, text: string): Model {
  const refuse = (fault: string): Error =>
    new Error(`${path} ${fault}; give --centres the model or the centres that a run wrote`);
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(text.trim()) ?? {};
  } catch {
    throw refuse('is not valid JSON');
  }
  const { format, version, columns, scales, scaledCentres } = fields;
  if (format !== FORMAT) throw refuse('is not a k-means model');
  if (version !== VERSION) throw refuse(`has version ${version}, and this ndshare reads version ${VERSION}`);
  const isList = <T>(value: unknown, test: (item: T) => boolean): value is T[] =>
    Array.isArray(value) && value.length > 0 && value.every(test);
  if (!isList<string>(columns, (name) => typeof name === 'string')) throw refuse('does not name its columns');
  const isRow = (row: unknown): row is number[] =>
    isList(row, Number.isFinite) && row.length === columns.length;
  const metric = METRICS.find((name) => name === fields.metric);
  if (!metric) throw refuse(`has no metric among ${METRICS.join(' and ')}`);
  if (!isRow(scales) || scales.some((scale) => scale <= 0))
    throw refuse('lacks a scale above 0 for each column');
  if (!isList<number[]>(scaledCentres, isRow)) throw refuse('lacks centres with a number for each column');
  return { columns, metric, scales: nd.array(scales), scaledCentres: nd.array(scaledCentres) };
}

/** A table of centres, which may have been edited. Its scaling and metric are those of the model beside it. */
async function fromCentres(path: string): Promise<{ model: Model; notes: string[] }> {
  const { array: centres, columns, skippedColumns } = await io.loadCsv(path, { header: true });
  if (centres.size === 0 || !nd.all(nd.isfinite(centres)))
    throw new Error(
      `${path} lacks a number for some centre; give --centres the model or the centres that a run wrote`,
    );
  const notes = skippedColumns.map((name) => `Left ${name} out of the centres for holding text.`);
  const beside = modelBeside(path);
  const text = beside && (await readFile(beside, 'utf8').catch(() => undefined));
  if (!beside || text === undefined) {
    notes.push(
      `${basename(path)} has no model beside it, so the columns are compared as they are. If it was made with --scale or --metric, make it again and give --centres the model.`,
    );
    const scales = nd.ones([columns.length]);
    return { model: { columns, scales, metric: 'euclidean', scaledCentres: centres }, notes };
  }
  const model = parseModel(beside, text);
  if (JSON.stringify(model.columns) !== JSON.stringify(columns))
    throw new Error(
      `${path} has other columns than ${beside}; give --centres that model, or rename the centres`,
    );
  notes.push(`Took the scaling and the metric from ${basename(beside)}.`);
  const isUnchanged = nd.arrayEqual(centresOf(model), centres);
  return {
    model: isUnchanged ? model : { ...model, scaledCentres: nd.divide(centres, model.scales) },
    notes,
  };
}

export async function loadModel(path: string): Promise<{ model: Model; notes: string[] }> {
  const text = await readFile(path, 'utf8').catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`--centres is ${path}, which cannot be read (${cause.code}); check the path`, { cause });
  });
  const isModel = /\.json$/i.test(path) || text.trimStart().startsWith('{');
  return isModel ? { model: parseModel(path, text), notes: [] } : fromCentres(path);
}

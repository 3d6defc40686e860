// Clusters the rows of a CSV, Parquet, HDF5 or .npy file on every core, or labels them by saved centres.
// `npm start -- --help` lists the options.
import * as nd from 'ndshare';
import { createPool, type Pool, type Progress } from 'ndshare/workers';
import { type Command, explainForCommandLine, HELP, parseCommand } from './kmeans/command.js';
import { candidatesFor, findClusters, scoreTable } from './kmeans/fit.js';
import { type Input, loadPoints } from './kmeans/input.js';
import { centresOf, loadModel, type Model } from './kmeans/model.js';
import { writeOutputs } from './kmeans/output.js';
import { choosePaths } from './kmeans/paths.js';
import { clusterSizes, clusterTable, count, formatNumber, printable } from './kmeans/summary.js';

interface Outcome {
  readonly model: Model;
  readonly labels: nd.NDArray<'int32'>;
  /** Lines to print below the table of clusters. */
  readonly facts: readonly string[];
}

function say(line = ''): void {
  console.log(printable(line));
}

/** A bar on a terminal; elsewhere, a line for each quarter of the work. */
function progressReporter(): (progress: Progress) => void {
  let quarters = -1;
  return ({ stage, fraction }) => {
    const text = `${String(Math.floor(fraction * 100)).padStart(3)}% ${fraction < 1 ? stage : 'done'}`;
    if (process.stderr.isTTY) {
      const bar = '█'.repeat(Math.floor(fraction * 24)).padEnd(24, '░');
      process.stderr.write(`\r\x1b[K  ${bar} ${text}${fraction < 1 ? '' : '\n'}`);
    } else if (Math.floor(fraction * 4) > quarters) console.error(`  ${text}`);
    quarters = Math.floor(fraction * 4);
  };
}

function announce(work: string, pool: Pool): void {
  const { name, isa } = nd.backend();
  say(`\n${work} with ${count(pool.workers, 'worker')}, on the ${name} back end (${isa}).`);
}

async function cluster(pool: Pool, input: Input, command: Command): Promise<Outcome> {
  const candidates = candidatesFor(command, input);
  const fewest = candidates.length > 1 ? `${candidates[0]} to ` : '';
  announce(`Finding ${fewest}${count(candidates[candidates.length - 1], 'cluster')}`, pool);
  const start = performance.now();
  const { result, scores } = await findClusters(pool, input, candidates, command, progressReporter());
  const ms = Math.round(performance.now() - start);
  const { centroids, labels, inertia, converged, iterations } = result;
  const [k] = centroids.shape;
  if (scores.length > 0) for (const line of ['', ...scoreTable(scores, k, input, command)]) say(line);
  if (clusterSizes(labels, k).includes(0))
    say(`\nSome clusters are empty; the file may have fewer than ${k} different rows.`);
  const { columns, scales, metric, weights } = input;
  const terms = `${weights ? 'weighted ' : ''}sum of ${metric === 'cosine' ? 'cosine' : 'squared'} distances`;
  const facts = [
    `Inertia: ${formatNumber(inertia)} (the ${terms} to the centres)`,
    `Time:    ${ms} ms, ${converged ? 'converged' : 'not converged'} after ${count(iterations, 'iteration')}`,
  ];
  return { model: { columns, scales, metric, scaledCentres: centroids }, labels, facts };
}

async function label(pool: Pool, { scaled }: Input, model: Model): Promise<Outcome> {
  const { scaledCentres, metric } = model;
  announce(`Labelling by ${count(scaledCentres.shape[0], 'saved centre')}`, pool);
  const start = performance.now();
  const { indices } = await pool.knn(scaledCentres, scaled, { k: 1, metric });
  return {
    model,
    labels: indices.reshape([-1]),
    facts: [`Time:    ${Math.round(performance.now() - start)} ms`],
  };
}

async function run(command: Command): Promise<void> {
  const saved = command.centres ? await loadModel(command.centres) : undefined;
  const input = await loadPoints(command, saved?.model);
  say(`Read ${count(input.totalRows, 'row')} from ${input.title}.`);
  for (const note of [...input.notes, ...(saved?.notes ?? [])]) say(note);
  const paths = await choosePaths(command);

  const pool = createPool({ workers: command.workers });
  const work = saved ? label(pool, input, saved.model) : cluster(pool, input, command);
  const { model, labels, facts } = await work.finally(() => pool.close());

  const centres = centresOf(model);
  const sizes = clusterSizes(labels, centres.shape[0]);
  for (const line of ['', ...clusterTable(input.columns, centres, sizes)]) say(line);
  if (model.metric === 'cosine')
    say('By the cosine a centre is a direction: only the ratios of its values count.');
  for (const line of ['', ...facts, '']) say(line);
  await writeOutputs(paths, input, { model, labels, sizes, isSaved: saved !== undefined });
  say(`Labels:  ${paths.labels}\nCentres: ${paths.centres}\nPicture: ${paths.picture}`);
  say(`Model:   ${paths.model} (give it to --centres to label new rows)`);
}

// A reader that stops early, such as `head`, should not cost the user their output files.
process.stdout.on('error', () => {});

try {
  const command = parseCommand(process.argv.slice(2));
  if (command) await run(command);
  else say(HELP);
} catch (error) {
  console.error(printable(`Error: ${explainForCommandLine(error as Error)}`));
  process.exitCode = 1;
}

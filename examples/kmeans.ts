// Clusters the rows of a CSV, Parquet, HDF5 or .npy file on every core. `npm start -- --help` lists the options.
import * as nd from 'ndshare';
import { createPool, type Progress } from 'ndshare/workers';
import { type Command, explainForCommandLine, HELP, parseCommand } from './kmeans/command.js';
import { loadPoints } from './kmeans/input.js';
import { writeOutputs } from './kmeans/output.js';
import { choosePaths } from './kmeans/paths.js';
import { clusterSizes, clusterTable, count, formatNumber, printable } from './kmeans/summary.js';

const DEFAULT_K = 8;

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

async function cluster(command: Command): Promise<void> {
  const input = await loadPoints(command);
  const [rows] = input.points.shape;
  say(`Read ${count(input.totalRows, 'row')} from ${input.title}.`);
  for (const note of input.notes) say(note);
  const { k = Math.min(DEFAULT_K, rows), seed, restarts, workers } = command;
  if (k > rows)
    throw new Error(`--k is ${k} but only ${count(rows, 'row')} can be used; ask for fewer clusters`);
  const paths = await choosePaths(command);

  const points = command.scale ? nd.divide(input.points, input.scales) : input.points;
  const pool = createPool({ workers });
  const { name, isa } = nd.backend();
  say(
    `\nFinding ${count(k, 'cluster')} with ${count(pool.workers, 'worker')}, on the ${name} back end (${isa}).`,
  );
  const start = performance.now();
  const result = await pool.kmeans(points, { k, seed, restarts, onProgress: progressReporter() });
  const ms = performance.now() - start;
  await pool.close();

  const sizes = clusterSizes(result.labels, k);
  const centroids = nd.multiply(result.centroids, input.scales);
  say();
  if (sizes.includes(0)) say(`Some clusters are empty; the file may have fewer than ${k} different rows.`);
  for (const line of clusterTable(input.columns, centroids, sizes)) say(line);
  say(`\nInertia: ${formatNumber(result.inertia)} (the sum of squared distances to the centres)`);
  say(
    `Time:    ${Math.round(ms)} ms, ${result.converged ? 'converged' : 'not converged'} after ${count(result.iterations, 'iteration')}\n`,
  );
  await writeOutputs(paths, input, { centroids, labels: result.labels }, sizes);
  say(`Labels:  ${paths.labels}\nCentres: ${paths.centres}\nPicture: ${paths.picture}`);
}

// A reader that stops early, such as `head`, should not cost the user their output files.
process.stdout.on('error', () => {});

try {
  const command = parseCommand(process.argv.slice(2));
  if (command) await cluster(command);
  else say(HELP);
} catch (error) {
  console.error(printable(`Error: ${explainForCommandLine(error as Error)}`));
  process.exitCode = 1;
}

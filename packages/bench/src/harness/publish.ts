import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { drawChart } from './chart.js';
import type { Cell, Report, Table } from './suite.js';

export const ROOT: string = fileURLToPath(new URL('../../../../', import.meta.url));

/** A suite's report, with how it was measured. */
export interface Run extends Report {
  readonly name: string;
  readonly title: string;
  readonly command: string;
  readonly date: string;
  readonly machine: string;
  readonly versions: readonly string[];
  readonly blasKernels: readonly string[];
}

function write(path: string, content: string): void {
  mkdirSync(dirname(join(ROOT, path)), { recursive: true });
  writeFileSync(join(ROOT, path), content);
}

function markdownTable({ caption, columns, rows }: Table): string {
  const cellText = (cell: Cell): string => String(cell ?? '–').replaceAll('|', '\\|');
  const [head, ...body] = [columns, ...rows].map((row) => columns.map((_, column) => cellText(row[column])));
  const widths = columns.map((_, column) => Math.max(3, ...[head, ...body].map((row) => row[column].length)));
  const lines = [head, widths.map((width) => '-'.repeat(width)), ...body].map(
    (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`,
  );
  return [...(caption ? [caption, ''] : []), ...lines].join('\n');
}

function body(run: Run, chartPath?: string): string {
  const { tables, chart, notes = [], command, date, machine, versions, blasKernels } = run;
  const kernels = blasKernels.length ? `; OpenBLAS kernel ${blasKernels.join(' or ')}` : '';
  const peers = versions.length ? ` Peers: ${versions.join(', ')}${kernels}.` : '';
  return [
    ...(chart && chartPath ? [`![${chart.title}](${chartPath})`] : []),
    ...tables.filter(({ rows }) => rows.length).map(markdownTable),
    ...notes,
    `Measured by \`${command}\` on ${date}: ${machine}.${peers}`,
  ].join('\n\n');
}

export const markdown = (run: Run): string => `## ${run.title}\n\n${body(run)}`;

/** Writes the run into out/, and gives the files' paths. */
export function saveRun(run: Run): string[] {
  const files = [[`out/${run.name}.json`, `${JSON.stringify(run, null, 2)}\n`]];
  if (run.chart) files.push([`out/${run.name}.svg`, drawChart(run.chart)]);
  for (const [path, content] of files) write(path, content);
  return files.map(([path]) => path);
}

/** `page` with `content` between the markers of `name`, which are added at the end if absent. */
export function replaceSection(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const section = `${open}\n${content}\n${close}`;
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 && end < 0) return `${page.trimEnd()}\n\n${section}\n`;
  if (start < 0 || end < start) throw new Error(`bench: the page needs ${open} and then ${close}`);
  return page.slice(0, start) + section + page.slice(end + close.length);
}

/** Publishes a run's summary and chart, under a heading that the page itself has. */
export function updateDocs(run: Run, summary: NonNullable<Report['summary']>): string {
  const [page, chartPath] = ['docs/performance.md', `charts/${run.name}.svg`];
  if (run.chart) write(`docs/${chartPath}`, drawChart(run.chart));
  const content = body({ ...run, notes: [], ...summary }, chartPath);
  write(page, replaceSection(readFileSync(join(ROOT, page), 'utf8'), run.name, content));
  return page;
}

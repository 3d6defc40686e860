// The rules for imports: bench → distributed → workers → ndarray, and inside ndarray everything → kernels → core.
import { posix } from 'node:path';
import ts from 'typescript';

/** Source text by path, relative to packages/. */
export type Sources = ReadonlyMap<string, string>;

const OUTSIDE = 'Node or npm';
/** The second needs Node, so the first cannot export it. */
const FOR_THE_POOL = ['ndarray/src/internal.ts', 'ndarray/src/io/installed.ts'];
const FOR_TYPES_AND_PLANS = ['ndarray/src/index.ts', 'ndarray/src/internal.ts'];

/** A folder of ndarray/src (each folder of ops/ is one), or else the package. */
function areaOf(path: string): string {
  return /^ndarray\/src\/((?:ops\/)?[^/]+)\//.exec(path)?.[1] ?? path.split('/')[0];
}

function whyNot(from: string, to: string, file: string): string | undefined {
  if (from === 'bench') return undefined;
  if (to === 'bench') return 'nothing imports bench';
  if (from === 'distributed')
    return to === OUTSIDE || to === 'workers' || to === 'io' || FOR_TYPES_AND_PLANS.includes(file)
      ? undefined
      : 'a fleet reaches the numerics only through internal.ts';
  if (to === 'distributed') return 'the pool and ndarray know no queues';
  if (from === 'workers')
    return to === OUTSIDE || FOR_THE_POOL.includes(file)
      ? undefined
      : 'the pool imports only internal.ts and io/installed.ts';
  if (to === 'workers') return 'ndarray knows no threads';
  if (to === OUTSIDE || to === 'io') return from === 'io' ? undefined : 'all but io must load in a browser';
  if (to === 'ndarray') return 'an area does not import the entry point';
  if (from === 'core') return 'core imports no other area';
  return from === 'kernels' && to !== 'core' ? 'kernels import only core' : undefined;
}

/** What a file imports, types included. Generated code counts as part of the file that imports it. */
function importsOf(sources: Sources, path: string, seen = new Set([path])): string[] {
  return ts.preProcessFile(sources.get(path) ?? '', true, true).importedFiles.flatMap(({ fileName }) => {
    if (!fileName.startsWith('.')) return [`${OUTSIDE}/${fileName}`];
    const file = posix.join(posix.dirname(path), fileName).replace(/\.js$/, '.ts');
    if (areaOf(file) !== 'generated' || areaOf(path) === 'workers') return [file];
    return seen.has(file) ? [] : importsOf(sources, file, seen.add(file));
  });
}

/** The imports along a shortest way from one area to another, if there is one. */
function route(edges: Map<string, Map<string, string>>, from: string, to: string): string[] | undefined {
  const routes = new Map<string, string[]>([[from, []]]);
  for (const [area, sofar] of routes) {
    for (const [next, example] of edges.get(area) ?? []) {
      if (!routes.has(next)) routes.set(next, [...sofar, example]);
    }
  }
  return routes.get(to);
}

/** Each import that closes a cycle between files. */
export function fileCycles(sources: Sources): string[] {
  const found: string[] = [];
  const finished = new Set<string>();
  const visit = (path: string, trail: string[]): void => {
    if (trail.includes(path)) found.push([...trail.slice(trail.indexOf(path)), path].join(' → '));
    else if (!finished.has(path)) {
      for (const file of new Set(importsOf(sources, path))) visit(file, [...trail, path]);
      finished.add(path);
    }
  };
  for (const path of sources.keys()) if (areaOf(path) !== 'generated') visit(path, []);
  return found;
}

/** Each import that breaks a rule or closes a cycle between areas. */
export function violations(sources: Sources): string[] {
  const found: string[] = [];
  const edges = new Map<string, Map<string, string>>();
  for (const path of sources.keys()) {
    const from = areaOf(path);
    if (from === 'generated') continue;
    for (const file of importsOf(sources, path)) {
      const to = areaOf(file);
      if (to === from) continue;
      const example = `${path} imports ${file.replace(`${OUTSIDE}/`, '')}`;
      const back = route(edges, to, from);
      const reason = whyNot(from, to, file) ?? (back && `a cycle, as ${back.join(' and ')}`);
      if (reason) found.push(`${example}: ${reason}`);
      else edges.set(from, (edges.get(from) ?? new Map()).set(to, example));
    }
  }
  return found;
}

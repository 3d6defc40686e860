// The HNSW libraries for Node. They are installed into out/cache when first needed: one of them compiles.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { withoutShell } from '../../../../scripts/npm.js';
import { CACHE } from '../harness/cache.js';
import { inFolder } from '../harness/exchange.js';
import { eachRow, K, type Workload } from './workload.js';

/** The links of a node and the breadth of the search that builds them: usearch's defaults. */
const [LINKS, BUILD_BREADTH] = [16, 128];

/** Searches at one breadth. Each gives a list of rows for each query. */
export interface Searches {
  oneByOne(): ArrayLike<number>[];
  /** Missing where the library has one thread only. */
  batch?(): ArrayLike<number>[];
}

export interface Graph {
  readonly buildMs: number;
  withBreadth(breadth: number): Promise<Searches>;
}

export interface GraphLibrary {
  readonly name: string;
  readonly version: string;
  readonly hasThreads: boolean;
  build(workload: Workload, threads: number): Graph;
}

function load<Module>({ name, version }: Pick<GraphLibrary, 'name' | 'version'>): Module {
  const folder = join(CACHE, `${name}-${version}`);
  const installed = (): Module => createRequire(join(folder, 'index.js'))(name);
  if (existsSync(join(folder, 'node_modules', name))) return installed();
  console.error(`  Installing npm's ${name}...`);
  mkdirSync(folder, { recursive: true });
  const node = dirname(dirname(process.execPath));
  const headers = existsSync(join(node, 'include/node')) ? { npm_config_nodedir: node } : {};
  // Without the flag, hnswlib is built for SSE alone.
  const env = { ...process.env, ...headers, CXXFLAGS: '-march=native' };
  const args = ['install', '--prefix', '.', '--no-audit', '--no-fund', `${name}@${version}`];
  execFileSync(...withoutShell('npm', args), { cwd: folder, env, stdio: ['ignore', 'ignore', 'pipe'] });
  return installed();
}

interface Usearch {
  add(keys: BigUint64Array, rows: Float32Array, threads: number): void;
  search(queries: Float32Array, k: number, threads: number): { keys: BigUint64Array };
  save(path: string): void;
  load(path: string): void;
}

const USEARCH: GraphLibrary = {
  name: 'usearch',
  version: '2.26.2',
  hasThreads: true,
  build({ rows, queries, metric }, threads) {
    const { Index } = load<{ Index: new (settings: object) => Usearch }>(this);
    // Of f32, f16, bf16 and 8 bits, bf16 was the fastest that lost no recall.
    const settings = {
      dimensions: rows.shape[1],
      metric: metric === 'cosine' ? 'cos' : 'l2sq',
      quantization: 'bf16',
      connectivity: LINKS,
      expansion_add: BUILD_BREADTH,
    };
    const [values, all, singles] = [rows.toTypedArray(), queries.toTypedArray(), eachRow(queries)];
    const keys = BigUint64Array.from({ length: rows.shape[0] }, (_, row) => BigInt(row));
    const built = new Index(settings);
    const started = performance.now();
    built.add(keys, values, threads);
    const buildMs = performance.now() - started;
    const withBreadth = (breadth: number): Promise<Searches> =>
      // The breadth is fixed when an index is made, so the graph is moved to another.
      inFolder(async (folder) => {
        const index = new Index({ ...settings, expansion_search: breadth });
        built.save(join(folder, 'graph'));
        index.load(join(folder, 'graph'));
        const listed = (found: BigUint64Array): number[] => Array.from(found, Number);
        return {
          oneByOne: () => singles.map((query) => listed(index.search(query, K, 1).keys)),
          batch() {
            const found = index.search(all, K, threads).keys;
            return singles.map((_, query) => listed(found.subarray(query * K, (query + 1) * K)));
          },
        };
      });
    return { buildMs, withBreadth };
  },
};

interface Hnswlib {
  initIndex(rows: number, links: number, breadth: number): void;
  addPoint(row: number[], label: number): void;
  setEf(breadth: number): void;
  searchKnn(query: number[], k: number): { neighbors: number[] };
}

const HNSWLIB: GraphLibrary = {
  name: 'hnswlib-node',
  version: '3.0.0',
  hasThreads: false,
  build({ rows, queries, metric }) {
    const { HierarchicalNSW } = load<{ HierarchicalNSW: new (space: string, columns: number) => Hnswlib }>(
      this,
    );
    const index = new HierarchicalNSW(metric === 'cosine' ? 'cosine' : 'l2', rows.shape[1]);
    const singles = queries.toArray() as number[][];
    index.initIndex(rows.shape[0], LINKS, BUILD_BREADTH);
    let buildMs = 0;
    for (let row = 0; row < rows.shape[0]; row++) {
      // It takes only JS arrays, and is not charged for making them.
      const values = rows.slice(row).toArray() as number[];
      const started = performance.now();
      index.addPoint(values, row);
      buildMs += performance.now() - started;
    }
    const withBreadth = async (breadth: number): Promise<Searches> => ({
      oneByOne() {
        index.setEf(breadth);
        return singles.map((query) => index.searchKnn(query, K).neighbors);
      },
    });
    return { buildMs, withBreadth };
  },
};

export const GRAPHS: readonly GraphLibrary[] = [USEARCH, HNSWLIB];

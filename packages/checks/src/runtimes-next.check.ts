// Builds a Next.js application, moves its standalone output away from the project, and calls its route.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { backend } from 'ndshare';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { PEERS, REPORT, writeSamples } from './peers.js';
import { Project } from './project.js';
import { pinned } from './tools.js';

const HOST = '127.0.0.1';
const CONFIG = { output: 'standalone', serverExternalPackages: ['ndshare'] };
const ROUTE = `
  import { useAll } from '../../all.js';
  import { usePeers } from '../../peers.js';
  export const dynamic = 'force-dynamic';
  export async function GET() {
    const outcome = await useAll().then(({ name }) => name, (error) => error.stack);
    return Response.json([outcome, await usePeers()]);
  }`;

const project = new Project();

beforeAll(async () => {
  await project.install([
    '--ignore-scripts',
    await project.pack(),
    ...['next', 'react', 'react-dom'].map(pinned),
  ]);
  project.write('next.config.js', `export default ${JSON.stringify(CONFIG)};`);
  project.write('app/job/route.js', ROUTE);
});
afterAll(() => project.remove());

async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function callStandalone(): Promise<unknown> {
  const deployed = new Project();
  deployed.remove();
  renameSync(project.path('.next/standalone'), deployed.folder);
  await writeSamples(deployed);
  const port = await freePort();
  const env = { HOSTNAME: HOST, PORT: String(port), NEXT_TELEMETRY_DISABLED: '1' };
  const server = spawn(process.execPath, [deployed.path('server.js')], {
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(async () => {
    // Windows removes no addon that a process has loaded.
    if (server.kill('SIGKILL')) await once(server, 'exit');
    deployed.remove();
  });
  const response = await vi.waitFor(() => fetch(`http://${HOST}:${port}/job`), {
    timeout: 60_000,
    interval: 250,
  });
  return response.json();
}

describe.each(Object.entries(REPORT))('with the optional peers %s', (state, report) => {
  beforeAll(async () => {
    if (state === 'installed') await project.install(['--ignore-scripts', ...PEERS]);
  });

  test.each(['turbopack', 'webpack'])(
    'a standalone build by %s runs the pool on the best back end',
    async (bundler) => {
      await project.run('npx', ['--no', '--', 'next', 'build', `--${bundler}`]);
      expect(await callStandalone()).toEqual([backend().name, report]);
    },
  );
});

// JSON over HTTP on loopback, with limits on what a request may hold.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';

const MAX_BODY_BYTES = 64 * 1024;
const LIMITS = {
  maxHeaderSize: 8 * 1024,
  requestTimeout: 10_000,
  headersTimeout: 5000,
  connectionsCheckingInterval: 1000,
};
const MAX_CONNECTIONS = 1000;

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Gets the parameters of the URL, or else of the JSON body. The signal aborts if the client goes away. */
export type Route = (given: Record<string, unknown>, signal: AbortSignal) => unknown;

async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  // A web page cannot send this type to another site without asking it first.
  if (!request.headers['content-type']?.startsWith('application/json'))
    throw new HttpError(415, 'send the body as application/json');
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of request.iterator({ destroyOnReturn: false })) {
    bytes += piece.length;
    if (bytes > MAX_BODY_BYTES)
      throw new HttpError(413, `the body is over ${MAX_BODY_BYTES} bytes; send less`);
    pieces.push(piece);
  }
  return { ...JSON.parse(Buffer.concat(pieces).toString()) };
}

async function answer(
  routes: ReadonlyMap<string, Route>,
  request: IncomingMessage,
  signal: AbortSignal,
): Promise<unknown> {
  // Another name would be that of a web page which has pointed itself at this machine.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? ''))
    throw new HttpError(403, 'ask for 127.0.0.1 or localhost');
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  const route = routes.get(`${request.method} ${pathname}`);
  if (!route) throw new HttpError(404, `the routes are ${[...routes.keys()].join(', ')}`);
  const hasBody = request.method === 'POST' || request.method === 'PUT';
  return route(hasBody ? await readJson(request) : Object.fromEntries(searchParams), signal);
}

function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  // ndshare refuses bad arguments with the first two.
  return error instanceof TypeError || error instanceof RangeError || error instanceof SyntaxError
    ? 400
    : 500;
}

/** `routes` are keyed as 'GET /path'. */
export async function serveJson(port: number, routes: ReadonlyMap<string, Route>): Promise<Server> {
  const server = createServer(LIMITS, async (request, response) => {
    const gone = new AbortController();
    response.once('close', () => response.writableEnded || gone.abort());
    response.setHeader('content-type', 'application/json');
    try {
      response.end(JSON.stringify(await answer(routes, request, gone.signal)));
    } catch (error) {
      // The rest of a refused body is not read.
      response
        .writeHead(statusOf(error), { connection: 'close' })
        .end(JSON.stringify({ error: (error as Error).message }));
    }
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}

// Real streams end within milliseconds. This proxy passes a stream on only when a test says so.
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Json, TestServer } from '../../support/server.js';

/** The page is served under this path, as behind an operator's proxy. */
const PREFIX = '/router';

export interface HeldStream {
  id: string;
  /** What the real server answered, parsed. */
  lines: Json[];
  response: ServerResponse;
  send(line: Json): void;
}

export async function startGate(server: TestServer) {
  const streams: HeldStream[] = [];
  const calls: Json[] = [];
  const gate = { streams, calls, findsCancelled: false, mostAtOnce: 0 };
  let searching = 0;

  const proxy = createServer(async (request, response) => {
    if (request.method === 'GET') {
      const page = await server.get(request.url!.slice(PREFIX.length));
      response.writeHead(page.status, Object.fromEntries(page.headers)).end(await page.text());
      return;
    }
    const call = JSON.parse(await text(request));
    calls.push(call);
    if (call.method === 'cancel') {
      response.end(JSON.stringify({ id: call.id, result: gate.findsCancelled }));
      return;
    }
    const weight = Number(call.method === 'compute_transfer');
    gate.mostAtOnce = Math.max(gate.mostAtOnce, (searching += weight));
    const reply = await (await server.post(call)).text();
    searching -= weight;
    if (!call.params.iterative) {
      response.end(reply);
      return;
    }
    const lines = reply
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const send = (line: Json) => response.write(`${JSON.stringify(line)}\n`);
    streams.push({ id: call.id, lines, response, send });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');

  return Object.assign(gate, {
    url: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}${PREFIX}`,
    stop() {
      proxy.close();
      proxy.closeAllConnections();
    },
  });
}

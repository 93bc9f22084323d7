// Small graphs, files and requests for the tests of the server.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request as httpRequest, type RequestOptions } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { writeSafesBinary } from '../../src/formats/binary/safes.js';
import { v1TableOf } from '../../src/models/v1/read-rows.js';
import { startServer, type Json, type StartOptions, type TestServer } from './server.js';

export { FAULTS } from './worker-faults.js';

export type Row = [from: string, to: string, token: string, capacity: bigint | number];

/** Decimal digits only, so that it is its own EIP-55 form. */
export const account = (n: number) => `0x${String(n).padStart(40, '0')}`;
export const [A, B, C, D] = [1, 2, 3, 4].map(account);

/** A can pay 7 to C. */
export const CHAIN: Row[] = [
  [A, B, A, 10],
  [B, C, B, 7],
];

export const WITH_FAULTS: StartOptions = {
  env: { NODE_OPTIONS: `--import ${new URL('./worker-faults.js', import.meta.url)}` },
};

/** A folder that lasts for the running test. */
export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'pathfinder-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function tempFile(content: string | Uint8Array, path = join(tempFolder(), 'graph')): string {
  writeFileSync(path, content);
  return path;
}

export const csvOf = (rows: Row[]) => rows.map((row) => `${row.join(',')}\n`).join('');

export const edgesOf = (rows: Row[]) =>
  rows.map(([from, to, token_owner, wei]) => ({ from, to, token_owner, capacity: String(wei) }));

/** A server that lasts for the running test. */
export async function serverForTest(flags?: string[], options?: StartOptions): Promise<TestServer> {
  const server = await startServer(flags, options);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

export const load = (server: TestServer, rows: Row[]) =>
  server.call('load_edges_csv', { file: tempFile(csvOf(rows)) });

/** Loads safes where A can pay 5 to C, and D's token has too many edges for an update to touch it. */
export function loadCrowdedPool(server: TestServer) {
  const crowd = Array.from({ length: 1500 }, (_, index) => account(1 + index));
  const table = v1TableOf({
    organizations: crowd,
    trusts: crowd.map((truster) => ({ truster, tokenOwner: D, percent: 100 })),
    balances: crowd.map((holder) => ({ holder, tokenOwner: D, amount: 5n })),
  });
  const file = tempFile(Buffer.concat([...writeSafesBinary(table)]));
  return server.call('load_safes_binary', { file });
}

export const update = (server: TestServer, rows: Row[]) =>
  server.call('update_edges', edgesOf(rows));

export const maximum = async (server: TestServer, from: string, to: string): Promise<string> =>
  (await server.call('compute_transfer', { from, to })).maxFlowValue;

export const eventually = <T>(read: () => T) =>
  expect.poll(read, { timeout: 40_000, interval: 20 });

export const untilStatus = (server: TestServer, status: object) =>
  eventually(() => server.call('get_status')).toMatchObject(status);

/** For what fetch cannot do: choose the client's loopback address, or send any header. */
export function rawPost(
  url: string,
  body: object | string,
  options: RequestOptions = {},
): Promise<{ status?: number; body: Json }> {
  return new Promise((resolve, reject) => {
    const request = httpRequest(url, { method: 'POST', agent: false, ...options }, (response) => {
      response
        .toArray()
        .then((chunks) => JSON.parse(Buffer.concat(chunks).toString()))
        .then((json) => resolve({ status: response.statusCode, body: json }), reject);
    });
    request.on('error', reject).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
}

export async function linesOf(response: Response): Promise<Json[]> {
  const lines = (await response.text()).trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line));
}

/** The value of a metric, named without `pathfinder_` and with its labels. Zero if it is missing. */
export async function metric(server: TestServer, name: string): Promise<number> {
  const lines = (await (await server.get('/metrics')).text()).split('\n');
  const line = lines.find((text) => text.startsWith(`pathfinder_${name} `));
  return Number(line?.split(' ').at(-1) ?? 0);
}

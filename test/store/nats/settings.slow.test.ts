// NATS servers with limits, or with TLS.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { managerOf, natsForTest, natsWith, replicaOf } from '../../support/nats.js';
import { A, account, CHAIN, eventually, load } from '../../support/server-fixtures.js';
import { serverForTest, tempFolder, untilStatus } from '../../support/server-fixtures.js';
import { update, type Row } from '../../support/server-fixtures.js';

const star = (edges: number) =>
  Array.from({ length: edges }, (_, i): Row => [A, account(i + 2), A, 1]);

test('downloads need no consumer', async () => {
  const nats = await natsWith(`
    accounts { app { jetstream { max_consumers: 1 }, users: [{ user: app, password: app }] } }
    no_auth_user: app`);
  const replicas = await Promise.all([0, 1].map(() => replicaOf(nats)));
  for (let edges = 400; edges <= 410; edges++) await update(replicas[edges % 2], star(edges));
  for (const replica of replicas) await untilStatus(replica, { graph: { edges: 410 } });
  expect(await (await managerOf(nats)).getAccountInfo()).toMatchObject({
    consumers: 0,
    limits: { max_consumers: 1 },
  });
});

test.each(['1KB', '64KB'])('changes of any size fit a max_payload of %s', async (limit) => {
  const nats = await natsWith(`max_payload: ${limit}`);
  const writer = await replicaOf(nats);
  await load(writer, star(5000));
  for (const edges of [1, 3, 4, 7, 8, 230, 240]) await update(writer, star(edges));
  await update(writer, star(5001));
  await untilStatus(await replicaOf(nats), { ready: true, graph: { edges: 5001 } });
});

/** A server with a certificate for these names, and a way to start replicas that trust it. */
async function natsWithTls(names: string) {
  const [key, cert] = ['key', 'cert'].map((name) => join(tempFolder(), name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const files = ['-keyout', key, '-out', cert, '-addext', `subjectAltName=${names}`];
  execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'pipe' });
  const { port } = await natsForTest({}, ['--tls', '--tlscert', cert, '--tlskey', key]);
  const env = { NODE_EXTRA_CA_CERTS: cert };
  return (host: string) =>
    serverForTest(['--nats', `tls://${host}:${port}`, '--threads', '1'], { env });
}

test.each([
  ['IP:127.0.0.1', '127.0.0.1', 'localhost'],
  ['DNS:localhost', 'localhost', '127.0.0.1'],
])('a certificate for %s is good for %s and not for %s', async (names, good, bad) => {
  const replicaAt = await natsWithTls(names);
  expect(await load(await replicaAt(good), CHAIN)).toBe(2);
  await expect(load(await replicaAt(bad), CHAIN)).rejects.toThrow(/does not match certificate/);
});

test('one tls:// in a list rules out plain text for all of it', async () => {
  const nats = await natsForTest();
  const host = `127.0.0.1:${nats.port}`;
  const replica = await serverForTest(['--nats', `nats://${host},tls://${host}`]);
  await eventually(() => replica.logs()).toContain("does not support 'tls'");
  await expect(load(replica, CHAIN)).rejects.toThrow(/tls/);
  expect((await (await managerOf(nats)).getAccountInfo()).streams).toBe(0);
});

test('credentials count wherever in the list they stand', async () => {
  const { port } = await natsForTest({}, ['--auth', 'secret']);
  const replica = await serverForTest(['--nats', `127.0.0.1:${port},secret@127.0.0.1:${port}`]);
  expect(await load(replica, CHAIN)).toBe(2);
});

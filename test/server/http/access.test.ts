import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Access } from '../../../src/server/http/access.js';
import { A, C, CHAIN, csvOf, edgesOf, eventually, FAULTS } from '../../support/server-fixtures.js';
import { maximum, rawPost, serverForTest, tempFile } from '../../support/server-fixtures.js';
import { tempFolder, untilStatus, update, WITH_FAULTS } from '../../support/server-fixtures.js';

const ADMINISTRATIVE = ['load_edges_binary', 'load_edges_csv', 'load_safes_binary', 'update_edges'];

// Peers beyond loopback cannot connect in a test, so these ask the rules directly.
describe('the rules', () => {
  const access = new Access({ adminFrom: ['10.1.0.0/16', '192.0.2.7', 'fd00::/8'] });

  test.each(['127.0.0.1', '127.9.9.9', '::1', '::ffff:127.0.0.1'])('%s is loopback', (peer) => {
    expect(new Access({}).adminRefusal(peer, {})).toBeUndefined();
    expect(access.adminRefusal(peer, {})).toBeUndefined();
  });

  test.each(['10.1.2.3', '::ffff:10.1.2.3', '192.0.2.7', 'fd12::1'])(
    '%s needs the flag',
    (peer) => {
      expect(new Access({}).adminRefusal(peer, {})?.message).toContain('--admin-from');
      expect(access.adminRefusal(peer, {})).toBeUndefined();
      expect(access.adminRefusal(peer, { via: '1.1 proxy' })?.code).toBe('FORBIDDEN');
    },
  );

  test.each(['10.2.0.1', '192.0.2.8', '2001:db8::1', '::', ''])('"%s" is not admitted', (peer) => {
    expect(access.adminRefusal(peer, {})?.code).toBe('FORBIDDEN');
  });

  test.each([
    ['::1/64', '192.0.2.1', false],
    ['::/8', '::ffff:192.0.2.1', false],
    ['::/0', '::ffff:192.0.2.1', true],
    ['::ffff:192.0.2.0/120', '192.0.2.1', true],
    ['0.0.0.0/0', '2001:db8::1', false],
    ['127.0.0.0/8', '::127.0.0.1', false],
    ['fe80::1%eth0', 'fe80::1%eth0', true],
    ['fe80::1%eth0', 'fe80::1%eth1', false],
    ['fe80::/10', 'fe80::1%br_lan', true],
  ])('that %s admits %s is %s', (network, peer, isAdmitted) => {
    expect(new Access({ adminFrom: [network] }).adminRefusal(peer, {}) === undefined).toBe(
      isAdmitted,
    );
  });

  test('the token does not replace the rule on networks', () => {
    const headers = { authorization: 'Bearer t' };
    expect(new Access({ adminToken: 't' }).adminRefusal('10.1.2.3', headers)?.code).toBe(
      'FORBIDDEN',
    );
  });

  test.each(['10.0.0.0/33', '10.0.0.0/', 'example.org', '::/129'])('%s is no network', (text) => {
    expect(() => new Access({ adminFrom: [text] })).toThrow(text);
  });

  test.each([
    [undefined, '192.0.2.1', '10.0.0.1'],
    [true, '192.0.2.1, 192.0.2.2', '192.0.2.2'],
    [true, '192.0.2.1:443', '192.0.2.1'],
    [true, '[2001:db8::1]:443', '2001:db8::1'],
    [true, '<script>', '10.0.0.1'],
    [true, undefined, '10.0.0.1'],
    [['10.0.0.0/8'], '192.0.2.1, 192.0.2.2, 10.0.0.9', '192.0.2.2'],
    [['10.9.0.0/16'], '192.0.2.1', '10.0.0.1'],
  ] as const)('trusting %j, "%s" from 10.0.0.1 is %s', (trustProxy, chain, client) => {
    const headers = { 'x-forwarded-for': chain };
    expect(new Access({ trustProxy }).clientOf('::ffff:10.0.0.1', headers)).toBe(client);
  });
});

test('neither a web page nor a proxy on the same host can administer', async () => {
  const server = await serverForTest(['--trust-proxy']);
  await update(server, CHAIN);
  const names = ['origin', 'forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip', 'via'];
  for (const name of names) {
    const headers = { [name]: '127.0.0.1' };
    for (const method of ADMINISTRATIVE) {
      expect(await rawPost(server.url, { method }, { headers })).toMatchObject({
        status: 403,
        body: { error: { code: -32004, message: expect.stringContaining('--admin-from') } },
      });
    }
    const batch = [
      { method: 'update_edges', params: edgesOf([[A, C, C, 1]]) },
      { method: 'compute_transfer', params: { from: A, to: C } },
    ];
    expect((await rawPost(server.url, batch, { headers })).body).toMatchObject([
      { error: { code: -32004 } },
      { result: { maxFlowValue: '7' } },
    ]);
  }
  expect(await maximum(server, A, C)).toBe('7');
});

test('with a token set, loopback needs it too, and it is never logged', async () => {
  const token = 'correct-horse';
  const env = { PATHFINDER_ADMIN_TOKEN: token };
  const server = await serverForTest(['--log-level', 'debug'], { env });
  const change = { method: 'update_edges', params: edgesOf(CHAIN) };
  for (const authorization of ['', 'Bearer', `Bearer ${token}x`, `Basic ${token}`, token]) {
    const response = await server.post(change, { headers: { authorization } });
    expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
  }
  const headers = { authorization: `bearer ${token}` };
  expect((await server.post(change, { headers: { ...headers, origin: 'null' } })).status).toBe(403);
  expect(await server.call(change.method, change.params, headers)).toBe(2);
  expect(await maximum(server, A, C)).toBe('7');
  await server.stop('SIGTERM');
  expect(server.logs()).toContain('access refused');
  expect(server.logs() + server.output()).not.toContain(token);
});

test('--files-from confines loads, with links resolved', async () => {
  const root = tempFolder();
  const [inside, sibling] = ['graphs', 'graphs-old'].map((name) => join(root, name));
  for (const folder of [inside, sibling]) {
    mkdirSync(folder);
    tempFile(csvOf(CHAIN), join(folder, '..g.csv'));
  }
  symlinkSync(inside, join(root, 'alias'));
  symlinkSync(sibling, join(inside, 'out'));
  symlinkSync('..g.csv', join(inside, 'latest'));
  const server = await serverForTest(['--files-from', join(root, 'alias')]);

  for (const file of [join(inside, '..g.csv'), '..g.csv', 'latest']) {
    expect(await server.call('load_edges_csv', { file })).toBe(2);
  }
  const outside = [join(sibling, '..g.csv'), '../graphs-old/..g.csv', 'out/..g.csv', '/no', 'a\0'];
  for (const file of outside) {
    expect((await server.send('load_edges_csv', { file })).error).toEqual({
      code: -32001,
      message: `${file} was not found in the folder given by --files-from`,
    });
  }
});

test('--trust-proxy shows the real client to cancel and the logs', async () => {
  const server = await serverForTest(['--trust-proxy', '--log-level', 'debug'], WITH_FAULTS);
  await update(server, CHAIN);
  const [owner, stranger] = ['192.0.2.1', '192.0.2.1, 192.0.2.2'].map((chain) => ({
    'x-forwarded-for': chain,
  }));
  const reply = server.send('compute_transfer', { from: A, to: C, max_hops: FAULTS.stall }, owner);
  await untilStatus(server, { workers: { busy: 1 } });
  expect(await server.call('cancel', [1], stranger)).toBe(false);
  expect(await server.call('cancel', [1], owner)).toBe(true);
  expect((await reply).error.code).toBe(-32800);
  await eventually(server.logs).toContain('"client":"192.0.2.1","method":"compute_transfer"');
});

test('--cors-origin admits only the origins named', async () => {
  const server = await serverForTest(['--cors-origin', 'https://a.example/,https://b.example']);
  const allowed = async (origin: string) =>
    (await server.post('{}', { headers: { origin } })).headers.get('access-control-allow-origin');
  expect(await allowed('https://a.example')).toBe('https://a.example');
  expect(await allowed('https://c.example')).toBeNull();
});

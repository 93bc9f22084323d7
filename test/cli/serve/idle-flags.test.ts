import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addServeFlags } from '../../../src/cli/serve/flags.js';
import { idleFlagWarnings } from '../../../src/cli/serve/idle-flags.js';
import { A, eventually, serverForTest } from '../../support/server-fixtures.js';

test.each([
  ['--port 0', []],
  ['--demo --hub v2', []],
  ['--chain URL --hub v1 --poll 1s --state-dir d --checkpoint-every 1m', []],
  ['--nats URL --nats-name a --nats-copies 3', []],
  ['--load f --hub v1', ['--hub has no effect without --chain or --demo']],
  ['--audit-every 1s', ['--audit-every has no effect without --chain']],
  ['--chain URL --checkpoint-every 1m', ['--checkpoint-every has no effect without --state-dir']],
  ['--nats-copies 3', ['--nats-copies has no effect without --nats']],
])('%s', (line, warnings) => {
  const command = new Command();
  addServeFlags(command);
  command.parse(line.split(' '), { from: 'user' });
  expect(idleFlagWarnings(command)).toEqual(warnings);
});

test('a server starts all the same, and logs the warning', async () => {
  const server = await serverForTest([], { env: { PATHFINDER_HUB_ADDRESS: A } });
  await eventually(() => server.logs()).toContain('--hub-address has no effect without --chain');
});

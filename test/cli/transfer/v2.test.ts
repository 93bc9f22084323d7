import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { transferText } from '../../../src/cli/transfer/text.js';
import { runCli, scratchFolder } from '../../support/cli.js';
import { CRC, FRIEND, GROUP, PAYER, ROUTER, SHOP } from '../../support/v2-fixture.js';
import { STRANGER, v2FileText, WRAPPER } from '../../support/v2-fixture.js';

const path = scratchFolder();
writeFileSync(path('v2.json'), v2FileText());
writeFileSync(path('edges.csv'), `${PAYER},${SHOP},${PAYER},5\n`);

const transfer = (...flags: string[]) =>
  runCli('transfer', PAYER, SHOP, '--graph', path('v2.json'), ...flags);
const UNWRAPPING = ['--with-wrap', '--from-tokens', WRAPPER];

describe.concurrent('transfer on v2', () => {
  test('names unwraps and mints, and prints the transactions', async () => {
    const { stdout } = await transfer(...UNWRAPPING, '--calldata');
    expect(stdout.replace(/ +/g, ' ').split('\n').slice(0, 5)).toEqual([
      'Step From To Token of CRC Note',
      ` 1 ${PAYER} ${FRIEND} ${WRAPPER} 6 unwrapped to ${PAYER}`,
      ` 2 ${FRIEND} ${ROUTER} ${FRIEND} 6 to the router, for a mint`,
      ` 3 ${ROUTER} ${GROUP} ${FRIEND} 6 collateral for a mint`,
      ` 4 ${GROUP} ${SHOP} ${GROUP} 6 newly minted`,
    ]);
    expect(stdout).toContain(`2. Unwrap. Send to ${WRAPPER}:\n0xde0e9a3e`);
    expect(stdout).toMatch(/3\. Pay with operateFlowMatrix, for about [\d,]+ gas.*\n0x0d22d9b5/);
  });

  test('draws the router, the group and the mint', async () => {
    const { stdout } = await transfer(...UNWRAPPING, '--dot', '-');
    for (const label of ['5555\\nrouter"', '4444\\ngroup"', 'unwrapped to 0x111111…1111"']) {
      expect(stdout).toContain(label);
    }
  });

  test.each([
    [
      96n,
      ['--quantized', '--simulated-balances', `${PAYER}:${PAYER}:30crc,${PAYER}:${PAYER}:30crc`],
    ],
    [44n, ['--to-tokens', PAYER, '--simulated-trusts', `${SHOP}:${PAYER}`]],
    [6n, ['--with-wrap', '--from-tokens', WRAPPER, '--from-tokens', STRANGER]],
    [0n, ['--excluded-from-tokens', PAYER]],
    [0n, ['--excluded-to-tokens', GROUP]],
    [0n, ['--simulated-consent', FRIEND]],
    [0n, ['--exclude', `${STRANGER},${GROUP}`]],
  ])('pays %s CRC with the flags of case %#', async (crc, flags) => {
    const { stdout } = await transfer('--json', ...flags);
    expect(JSON.parse(stdout).maxFlowValue).toBe(String(crc * CRC));
  });

  test.each([
    [['--simulated-balances', `${PAYER}:5`], 'Expected HOLDER:TOKEN:AMOUNT'],
    [['--graph', path('edges.csv'), '--with-wrap'], '--with-wrap needs a Circles v2 network'],
  ])('refuses the flags of case %#', async (flags, message) => {
    const { code, stderr } = await transfer(...flags);
    expect(stderr).toContain(message);
    expect(code).not.toBe(0);
  });

  test('inspect counts its edges', async () => {
    expect((await runCli('inspect', path('v2.json'))).stdout).toMatch(/^Edges +[1-9]/m);
  });
});

test.each([undefined, []])('the gas warning is printed with transactions %j', (transactions) => {
  const answer = { maxFlowValue: 1n, transferSteps: [], final: true, debug: '', calldata: '0x' };
  const text = transferText(
    { ...answer, transactions, warning: 'too much' },
    { from: PAYER, to: SHOP },
  );
  expect(text).toMatch(/\n\nWarning: too much\.$/);
});

// Wallets made with the two published SDKs. Each builds payments in a process of its own, and hands
// over the transactions in place of signing them.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { HUB, LIFT } from '../../support/hub-v2/index.js';
import { projectWith } from '../../support/npm-tarball.js';

export interface Order {
  to: string;
  /** Wei. Left out, the wallet asks for the maximum and pays that. */
  amount?: string;
  useWrappedBalances?: boolean;
}

/** Each script defines `maximumTo` and `pay`, given `payer` and `config`. */
const SCRIPTS = {
  '@aboutcircles/sdk@0.1.30': `
    import { Sdk } from '@aboutcircles/sdk';
    const runner = { address: payer, sendTransaction: async (transactions) => transactions };
    const { transfer } = await new Sdk(config, runner).getAvatar(payer, false);
    const maximumTo = (to, useWrappedBalances) => transfer.getMaxAmountAdvanced(to, { useWrappedBalances });
    const pay = (to, amount, useWrappedBalances) => transfer.advanced(to, amount, { useWrappedBalances });`,
  '@circles-sdk/sdk@0.29.2': `
    import { Sdk } from '@circles-sdk/sdk';
    import { parseEther } from 'ethers';
    const sendBatchTransaction = () => {
      const batch = [];
      return { addTransaction: (transaction) => batch.push(transaction), run: async () => batch };
    };
    const avatar = await new Sdk({ address: payer, sendBatchTransaction }, config).getAvatar(payer, false);
    const maximumTo = async (to, wrapped) =>
      parseEther((await avatar.getMaxTransferableAmount(to, undefined, wrapped)).toFixed(6));
    const pay = (to, amount, wrapped) => avatar.transfer(to, amount, undefined, undefined, wrapped);`,
};

export type SdkName = keyof typeof SCRIPTS;
export const SDKS = Object.keys(SCRIPTS) as SdkName[];

/** Every URL that either SDK knows is set, because their defaults name public hosts. */
function configFor(url: string) {
  const unused = `0x${'00'.repeat(20)}`;
  return {
    circlesRpcUrl: url,
    chainRpcUrl: url,
    pathfinderUrl: url,
    profileServiceUrl: url,
    referralsServiceUrl: url,
    v2HubAddress: HUB,
    liftERC20Address: LIFT,
    v1HubAddress: unused,
    nameRegistryAddress: unused,
    baseGroupMintPolicy: unused,
    standardTreasury: unused,
    coreMembersGroupDeployer: unused,
    baseGroupFactoryAddress: unused,
    invitationFarmAddress: unused,
    referralsModuleAddress: unused,
    invitationModuleAddress: unused,
  };
}

/** The SDKs take a static wrapper's worth from the clock, so theirs is set to the chain's time. */
export async function buildPayments(
  sdk: SdkName,
  { url, payer, timestamp }: { url: string; payer: string; timestamp: number },
  orders: Order[],
): Promise<{ to: string; data: string }[][]> {
  const script = `
    const { payer, config, orders } = ${JSON.stringify({ payer, config: configFor(url), orders })};
    Date.now = () => ${1000 * timestamp};
    ${SCRIPTS[sdk]}
    const built = [];
    for (const { to, amount, useWrappedBalances } of orders) {
      built.push(await pay(to, BigInt(amount ?? (await maximumTo(to, useWrappedBalances))), useWrappedBalances));
    }
    console.log(JSON.stringify(built, (_, x) => (typeof x === 'bigint' ? String(x) : x)));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', script],
    { cwd: projectWith(sdk) },
  );
  return JSON.parse(stdout.trim().split('\n').at(-1)!);
}

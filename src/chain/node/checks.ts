// Checks that are made before anything is read from a node.
import { setTimeout as sleep } from 'node:timers/promises';
import { HistoryMissing, WrongSetUp } from '../errors.js';
import type { ChainOptions } from '../options.js';
import { gettersOf } from '../state/getters-of.js';
import type { NodeClient } from './client.js';
import { Eth } from './eth.js';
import { isFault, type NodeFault } from './faults.js';

const ATTEMPTS_AT_START = 3;
/** A node that takes longer does not hold up the start. It is checked when it is first used. */
const START_PATIENCE_MS = 5000;
/** How many blocks are looked through for one with logs. */
const BLOCKS_TO_SEARCH = 8;

/** Throws a `WrongSetUp` if any of the nodes that answer does not fit the flags. */
export async function checkEveryNode(
  { client, signal }: Eth,
  options: ChainOptions,
): Promise<void> {
  const check = async (alone: NodeClient): Promise<void> => {
    const eth = new Eth(alone, signal).trying(({ kind }) =>
      kind === 'other-chain' || kind === 'reverted' ? 1 : ATTEMPTS_AT_START,
    );
    const inTime = (eth: Eth): Promise<void> =>
      Promise.race([checkNode(eth, options), sleep(START_PATIENCE_MS, undefined, eth)]);
    await eth.scoped(inTime).catch((error: unknown) => {
      if (!isFault(error)) throw error;
    });
  };
  await Promise.all(client.eachAlone().map(check));
}

export async function checkNode(eth: Eth, { source, firstBlock }: ChainOptions): Promise<void> {
  const { hubVersion, hubAddress } = source;
  const { probe } = gettersOf(source);
  try {
    const head = await eth.header('latest');
    const place = `${eth.client.name}, which is at block ${head.number},`;
    // One empty reply may be a lagging node's.
    if ((await eth.code(hubAddress)) === '0x' && (await eth.code(hubAddress)) === '0x') {
      const advice = 'Check --hub and --hub-address, or let the node finish syncing';
      throw new WrongSetUp(`${place} has no Hub at ${hubAddress}: no contract is there. ${advice}`);
    }
    if (head.number < firstBlock) {
      throw new WrongSetUp(`${place} has not come to block ${firstBlock}. Give --first-block`);
    }
    const once = new Eth(eth.client, eth.signal, { isOptional: true, attempts: () => 1 });
    await once.call(probe.to, probe.data, 'latest').catch((error: unknown) => {
      if (!isFault(error) || error.kind === 'reverted') throw error;
    });
  } catch (error) {
    if (isFault(error, 'other-chain')) throw new WrongSetUp(error.message);
    if (!isFault(error, 'reverted')) throw error;
    const problem = `the contract at ${hubAddress} is no Circles ${hubVersion} Hub`;
    throw new WrongSetUp(`${problem}. Check --hub and --hub-address`);
  }
}

/** A node without the receipts of old blocks may answer for their logs with an empty list. */
export async function checkHistory(eth: Eth, from: number, to: number): Promise<void> {
  const attempts = ({ kind }: NodeFault): number | undefined =>
    kind === 'rate' || kind === 'down' ? undefined : kind === 'unsupported' ? 1 : ATTEMPTS_AT_START;
  const patient = eth.trying(attempts);
  for (let block = from; block <= Math.min(to, from + BLOCKS_TO_SEARCH - 1); block++) {
    try {
      const header = await patient.header(block);
      if (header.transactions.length === 0 || /^0x0+$/.test(header.logsBloom)) continue;
      return void (await patient.blockReceipts(header));
    } catch (error) {
      if (isFault(error, 'behind', 'pruned')) {
        // A provider may keep the logs, and not hand out the receipts.
        const logs = await eth.ifPossible((eth) =>
          eth.logs({ topics: [] }, { from: block, to: block }),
        );
        if (!logs?.length) throw new HistoryMissing(block, error.message);
      }
      if (isFault(error, 'down', 'rate', 'timeout') || !isFault(error)) throw error;
      return;
    }
  }
}

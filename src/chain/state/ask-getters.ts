// Reads what the Hub itself holds for some rows, as of one block.
import type { BlockRef } from '../../models/ledger/saved-ledger.js';
import type { Eth } from '../node/eth.js';
import { inOrder } from '../node/in-order.js';
import type { GetterCall } from './getters.js';

/** The other places stay free for following the chain. */
const CALLS_AT_ONCE = 4;

/** A row's getter, and the value that the ledger has for it. */
export interface RowQuery {
  readonly call: GetterCall;
  readonly value: bigint;
}

/**
 * Undefined if the node fails the probe, or is on another branch. A value that differs from ours
 * counts only if it comes twice.
 */
export async function askGetters(
  eth: Eth,
  probe: GetterCall,
  queries: readonly RowQuery[],
  block: BlockRef,
): Promise<bigint[] | undefined> {
  const ask = async ({ to, data, valueIn }: GetterCall): Promise<bigint> =>
    valueIn(await eth.call(to, data, block.number));
  const read = async ({ call, value }: RowQuery): Promise<bigint> => {
    const answer = await ask(call);
    return answer === value || answer === (await ask(call)) ? answer : value;
  };
  if ((await ask(probe)) === 0n) return undefined;
  const values: bigint[] = [];
  await inOrder(
    queries,
    () => CALLS_AT_ONCE,
    read,
    (value) => void values.push(value),
  );
  // The calls named the block by its number.
  return (await eth.header(block.number)).hash === block.hash ? values : undefined;
}

// Older nodes put no time in a log. Demurrage needs only the day, and a day has 17,280 blocks, so a
// few headers place a range's midnights.
import { DAY_ZERO, dayOf, SECONDS_PER_DAY } from '../../models/v2/demurrage.js';
import type { Eth } from '../node/eth.js';
import type { Log } from '../node/replies.js';

/** Gives each of the sorted logs that has no time one of its day. */
export async function fillInDays(eth: Eth, logs: readonly Log[]): Promise<void> {
  const undated = logs.filter(({ timestamp }) => timestamp === 0);
  if (undated.length === 0) return;
  const blocks = [...new Set(undated.map(({ block }) => block))];
  const times = new Float64Array(blocks.length);
  const ask = async (at: number): Promise<void> => {
    times[at] = (await eth.header(blocks[at])).timestamp;
  };

  // Blocks come at even intervals, so a guess lands near midnight. Every third cut halves, in case not.
  const fillBetween = async (low: number, high: number, depth: number): Promise<void> => {
    if (high - low < 2) return;
    if (dayOf(times[low]) === dayOf(times[high])) return void times.fill(times[low], low, high);
    const midnight = DAY_ZERO + SECONDS_PER_DAY * (dayOf(times[low]) + 1);
    const share = (midnight - times[low]) / (times[high] - times[low]);
    const guess = blocks[low] + share * (blocks[high] - blocks[low]);
    const wanted = depth % 3 === 2 ? (low + high) >> 1 : blocks.findIndex((one) => one >= guess);
    const middle = Math.min(Math.max(wanted, low + 1), high - 1);
    await ask(middle);
    await Promise.all([fillBetween(low, middle, depth + 1), fillBetween(middle, high, depth + 1)]);
  };

  await Promise.all([...new Set([0, blocks.length - 1])].map(ask));
  await fillBetween(0, blocks.length - 1, 0);
  let at = 0;
  for (const log of undated) {
    if (blocks[at] !== log.block) at++;
    log.timestamp = times[at];
  }
}

import { parseAddress } from '../../src/core/address.js';
import type { Graph } from '../../src/models/graph.js';
import { Draft, Scratch } from '../../src/payment/draft.js';
import { Progress } from '../../src/payment/progress.js';
import type { Pair } from '../server/workloads.js';

const scratch = new Scratch();

/** Runs a search on an empty draft of the pair's payment, with no deadline. */
export function withDraft<T>(
  { model }: Graph,
  pair: Pair,
  search: (draft: Draft, progress: Progress) => T,
): T {
  const find = (address: Uint8Array): number => model.network.accounts.find(address);
  const [payer, payee] = [pair.from, pair.to].map((text) => find(parseAddress(text, 'address')));
  const problem = model.open(payer, payee);
  if ('noRoute' in problem) throw new Error(`No route: ${problem.noRoute}`);
  try {
    return search(new Draft(problem, scratch), new Progress({ deadline: Infinity }));
  } finally {
    problem.close?.();
  }
}

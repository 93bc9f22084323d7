// Our answers on a random network, in every mode, and what makes each of them worth executing.
import { graphFromSafes, type Transfer, type TransferRequest } from '../../../../src/index.js';
import type { Network } from '../../../support/hub-v1.js';
import { seededRandom } from './networks.js';

const PAIRS_PER_NETWORK = 5;

export interface Case {
  mode: string;
  request: TransferRequest;
  answer: Transfer;
}

/** Only answers with steps, and each of them once for a mode. */
export function casesOn(network: Network, seed: number, graph = graphFromSafes(network)) {
  const { below, pick } = seededRandom(seed);
  const accounts = [...network.people, ...network.organizations];
  const cases = new Map<string, Case>();

  function add(mode: string, request: TransferRequest, answer = graph.computeTransfer(request)) {
    if (answer.transferSteps.length > 0)
      cases.set(mode + answer.calldata, { mode, request, answer });
    return answer;
  }

  for (let pair = 0; pair < PAIRS_PER_NETWORK; pair++) {
    const plain = { from: pick(accounts), to: pick(accounts), calldata: true };
    const { maxFlowValue } = add('plain', plain);
    const value = (maxFlowValue * BigInt(1 + below(99))) / 100n;
    const maxTransfers = 2 + below(16);
    const maxHops = 2 + below(3);
    add('value', { ...plain, value });
    add('max_transfers', { ...plain, maxTransfers });
    add('prune', { ...plain, prune: true });
    add('max_hops', { ...plain, maxHops });
    add('all at once', { ...plain, value, maxTransfers, maxHops, prune: true });

    const streamed = pick([plain, { ...plain, prune: true }, { ...plain, maxTransfers }]);
    const addLine = (line: Transfer) => void add('iterative', streamed, line);
    addLine(graph.computeTransfer(streamed, { onProgress: addLine }));
  }
  return [...cases.values()];
}

/** The corners of the Hub's rules that an answer touches. */
export function featuresOf({ transferSteps }: Transfer, network: Network) {
  const steps = transferSteps.map(({ from, to, tokenOwner, value }) => ({
    from: from.toLowerCase(),
    to: to.toLowerCase(),
    token: tokenOwner.toLowerCase(),
    value,
  }));
  const balanceOf = (holder: string, token: string) =>
    network.balances.find((row) => row.holder === holder && row.tokenOwner === token)?.amount ?? 0n;
  const features = new Set<string>();

  for (const { from, to, token } of steps) {
    if (network.organizations.includes(from)) features.add('an organization sends');
    if (network.organizations.includes(to)) features.add('an organization receives');
    if (token !== from && token !== to) features.add("a third party's token");
  }
  for (const { truster, tokenOwner, percent } of network.trusts) {
    const into = steps.filter(({ to, token }) => to === truster && token === tokenOwner);
    if (into.length === 0 || network.organizations.includes(truster)) continue;
    const held = into.reduce((sum, { value }) => sum + value, balanceOf(truster, tokenOwner));
    const overshoots = held > (balanceOf(truster, truster) * BigInt(percent)) / 100n;
    if (into.length > 1) features.add('several steps into one trust limit');
    if (overshoots)
      features.add(`${into.length > 1 ? 'several steps' : 'one step'} past a ceiling`);
    if (steps.some(({ from, token }) => from === truster && token === truster)) {
      features.add('a receiver lowers its ceiling by sending its own token');
    }
  }
  return features;
}

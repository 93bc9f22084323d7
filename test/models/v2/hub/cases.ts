// Our answers on a random v2 network, in every mode, and what makes each of them worth executing.
import { graphFromV2, type Transfer, type TransferRequest } from '../../../../src/index.js';
import type { Case } from '../../v1/hub/cases.js';
import { seededRandom } from '../../v1/hub/networks.js';
import { type NetworkV2, tokensOf } from './networks.js';

const PAIRS_PER_NETWORK = 7;

/** Only answers with steps, and each of them once. */
export function casesOn(network: NetworkV2, seed: number) {
  const { below, pick } = seededRandom(seed);
  const graph = graphFromV2(network);
  const tokens = tokensOf(network);
  const avatars = [...tokens, ...network.organizations];
  const several = (items: string[]) => items.filter(() => below(3) === 0);
  const cases = new Map<string, Case>();

  function add(mode: string, request: TransferRequest, answer = graph.computeTransfer(request)) {
    const key = JSON.stringify(answer.transactions);
    if (answer.transferSteps.length > 0 && !cases.has(key)) {
      cases.set(key, { mode, request, answer });
    }
    return answer;
  }

  for (let pair = 0; pair < PAIRS_PER_NETWORK; pair++) {
    const among = [network.consenting, avatars].at(pair) ?? network.humans;
    const plain = { from: pick(among), to: pick(among), calldata: true };
    const wrapped = { ...plain, withWrap: true };
    const either = () => pick([plain, wrapped]);
    const { maxFlowValue } = add('plain', plain);
    const value = (maxFlowValue * BigInt(1 + below(99))) / 100n;
    const maxTransfers = 2 + below(7);
    const filters = {
      [pick(['fromTokens', 'excludedFromTokens'])]: several(tokens),
      [pick(['toTokens', 'excludedToTokens'])]: several(tokens),
    };
    add('with wrap', wrapped);
    add('value', { ...either(), value, prune: pick([true, false]) });
    const staticTokens = network.wrappers.filter((one) => one.static).map((one) => one.address);
    add('static only', { ...wrapped, fromTokens: staticTokens, value: pick([value, 10n ** 18n]) });
    add('max_transfers', { ...either(), maxTransfers });
    add('max_hops', { ...either(), maxHops: 2 + below(3) });
    add('filters', { ...either(), ...filters });
    add('quantized', { ...either(), quantized: true, maxTransfers: pick([undefined, 6]) });
    add('swap', { ...either(), to: plain.from, toTokens: several(tokens) });
    add('all at once', { ...wrapped, ...filters, value, maxTransfers, prune: true });
    add('simulated', {
      ...either(),
      simulatedTrusts: several(tokens.filter((token) => token !== plain.to)).map((trustee) => ({
        truster: plain.to,
        trustee,
      })),
      simulatedBalances: [{ holder: plain.from, token: pick(tokens), amount: 10n ** 20n + 1n }],
      simulatedConsent: [pick(network.humans)],
    });
    if (pair % 3 > 0) continue;
    const addLine = (line: Transfer) => void add('iterative', wrapped, line);
    addLine(graph.computeTransfer(wrapped, { onProgress: addLine }));
  }
  return [...cases.values()];
}

/** The corners of the Hub's rules that an answer touches. */
export function featuresOf({ request, answer }: Case, network: NetworkV2) {
  const groups = network.groups.map(({ address }) => address);
  const features = new Set<string>();
  for (const step of answer.transferSteps) {
    const [from, to, token] = [step.from, step.to, step.tokenOwner].map((one) => one.toLowerCase());
    const wrapper = network.wrappers.find(({ address }) => address === token);
    if (wrapper) features.add(`a ${wrapper.static ? 'static' : 'demurraged'} wrapper`);
    if (network.consenting.includes(from)) {
      features.add(`a consenting ${from === request.from ? 'payer' : 'avatar in the middle'}`);
    }
    if (groups.includes(to)) {
      features.add(`a mint ${from === request.from ? 'from the payer' : 'through a router'}`);
      if (groups.includes(wrapper?.avatar ?? token)) features.add("a group's token as collateral");
    }
  }
  if (answer.transactions!.some(({ purpose }) => purpose === 'wrap')) features.add('a re-wrap');
  if (answer.limitedBy === 'max_transfers') features.add('a step limit that binds');
  return features;
}

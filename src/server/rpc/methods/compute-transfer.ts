import { PathfinderError } from '../../../core/errors.js';
import { PAYMENT_SYNONYMS } from '../../../core/near-miss.js';
import { MAX_SIMULATED_ENTRIES } from '../../../models/options.js';
import { anyOf, array, nullish, object, optional } from '../../json-types/compounds.js';
import { address, amount, flag, integer, oneOf, text, wei } from '../../json-types/scalars.js';
import { askEngine } from '../ask-engine.js';
import { defineMethod } from '../method.js';
import { namedParams } from '../named-params.js';
import { block, requestedBlock } from '../requested-block.js';

const addresses = array(address);

/** All but `iterative` and `timeout_ms` are the keys of a `TransferRequest`. */
const params = {
  from: address,
  to: address,
  // Not nullish like the rest: JSON.stringify makes null of NaN, which must not mean "everything".
  value: optional(amount, 'Wei. Left out, as much as possible'),
  max_transfers: nullish(integer(), 'A strict bound on the number of steps'),
  max_hops: nullish(integer(), 'Use only routes of at most this many steps'),
  prune: nullish(flag, 'Deliver the same value in as few steps as can be found'),
  iterative: nullish(flag, 'Stream ever better answers, one response a line'),
  timeout_ms: nullish(integer(1), "Counted from arrival, and capped by the server's"),
  explain: nullish(flag, 'Add networkMaximum, bottlenecks, stepsNeeded and noRoute'),
  calldata: nullish(flag, 'Add calldata, gasEstimate and, on v2, transactions'),
  block,
  with_wrap: nullish(flag, "v2: the payer's wrapped balances count too"),
  quantized: nullish(flag, 'v2: each token arrives in multiples of 96 CRC'),
  from_tokens: nullish(addresses, 'v2: the payer spends only these'),
  to_tokens: nullish(addresses, 'v2: the payee receives only these. A swap needs them'),
  excluded_from_tokens: nullish(addresses, 'v2: the payer spends none of these'),
  excluded_to_tokens: nullish(addresses, 'v2: the payee receives none of these'),
  simulated_balances: nullish(
    array(object({ holder: address, token: address, amount }), MAX_SIMULATED_ENTRIES),
    'v2: added to the real balances, for this request alone',
  ),
  simulated_trusts: nullish(
    array(object({ truster: address, trustee: address }), MAX_SIMULATED_ENTRIES),
    'v2: added to the real trusts, for this request alone',
  ),
  simulated_consent: nullish(
    array(address, MAX_SIMULATED_ENTRIES),
    'v2: these count as consenting, for this request alone',
  ),
};

const step = object({
  from: address,
  to: address,
  token_owner: address,
  value: wei,
  unwraps_to: optional(address, 'v2: token_owner is a wrapper of this avatar'),
  mint: optional(oneOf('router', 'collateral', 'minted'), 'v2: its part in a mint'),
});

const bottleneck = anyOf(
  object({ kind: oneOf('holding'), holder: address, token_owner: address, amount: wei }),
  object({ kind: oneOf('trust'), truster: address, token_owner: address, amount: wei }),
  object({ kind: oneOf('edge'), from: address, to: address, token_owner: address, amount: wei }),
  object({ kind: oneOf('others'), count: integer(), amount: wei }),
);

const transaction = object({
  to: address,
  data: text,
  purpose: oneOf('approve', 'unwrap', 'pay', 'wrap'),
});

const result = object({
  maxFlowValue: wei,
  final: flag,
  transferSteps: array(step),
  limitedBy: optional(oneOf('value', 'network', 'max_transfers', 'max_hops', 'timeout', 'cancel')),
  debug: text,
  networkMaximum: optional(wei),
  bottlenecks: optional(array(bottleneck)),
  stepsNeeded: optional(integer()),
  noRoute: optional(text),
  cause: optional(text),
  calldata: optional(text),
  gasEstimate: optional(integer()),
  transactions: optional(array(transaction), 'v2: all that the payer must send, in order'),
  warning: optional(text, 'gasEstimate is more than one transaction may use'),
  graphBlock: optional(integer(), 'The block that the answer is for'),
});

export const computeTransfer = defineMethod({
  name: 'compute_transfer',
  summary: 'Finds the steps of a payment, in an order that the Hub accepts.',
  params: namedParams(params, { synonyms: PAYMENT_SYNONYMS }),
  result,
  run({ iterative, timeoutMs, ...request }, call, services) {
    if (iterative && !call.sendEarly) {
      const message = 'iterative cannot be used in a batch, which has one response';
      throw new PathfinderError('INVALID_ARGUMENT', message);
    }
    request.block = requestedBlock(request.block, call.exchange);
    const onProgress = iterative ? call.sendEarly : undefined;
    return askEngine({ kind: 'transfer', request }, call, services, { timeoutMs, onProgress });
  },
});

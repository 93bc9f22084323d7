import * as z from 'zod';
import { PathfinderError } from '../../../core/errors.js';
import { PAYMENT_SYNONYMS } from '../../../core/near-miss.js';
import type { TransferRequest } from '../../../transfer/types.js';
import { askEngine } from '../ask-engine.js';
import { requestedBlock } from '../requested-block.js';
import { defineMethod } from '../method.js';
import { address, amount, block, flag, integer, list, simulatedList, wei } from '../schemas.js';

const addresses = list(address).nullish();
const row = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> =>
  z.object(shape, 'must be an object');

const params = z.object({
  from: address,
  to: address,
  // Not nullish like the rest: JSON.stringify makes null of NaN, which must not mean "everything".
  value: amount.optional().describe('Wei. Left out, as much as possible'),
  max_transfers: integer(0).nullish().describe('A strict bound on the number of steps'),
  max_hops: integer(0).nullish().describe('Use only routes of at most this many steps'),
  prune: flag.nullish().describe('Deliver the same value in as few steps as can be found'),
  iterative: flag.nullish().describe('Stream ever better answers, one response a line'),
  timeout_ms: integer(1).nullish().describe("Counted from arrival, and capped by the server's"),
  explain: flag.nullish().describe('Add networkMaximum, bottlenecks, stepsNeeded and noRoute'),
  calldata: flag.nullish().describe('Add calldata, gasEstimate and, on v2, transactions'),
  block,
  with_wrap: flag.nullish().describe("v2: the payer's wrapped balances count too"),
  quantized: flag.nullish().describe('v2: each token arrives in multiples of 96 CRC'),
  from_tokens: addresses.describe('v2: the payer spends only these'),
  to_tokens: addresses.describe('v2: the payee receives only these. A swap needs them'),
  excluded_from_tokens: addresses.describe('v2: the payer spends none of these'),
  excluded_to_tokens: addresses.describe('v2: the payee receives none of these'),
  simulated_balances: simulatedList(
    'simulated_balances',
    row({ holder: address, token: address, amount }),
  )
    .nullish()
    .describe('v2: added to the real balances, for this request alone'),
  simulated_trusts: simulatedList('simulated_trusts', row({ truster: address, trustee: address }))
    .nullish()
    .describe('v2: added to the real trusts, for this request alone'),
  simulated_consent: simulatedList('simulated_consent', address)
    .nullish()
    .describe('v2: these count as consenting, for this request alone'),
});

const bottleneck = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('holding'), holder: address, token_owner: address, amount: wei }),
  z.object({ kind: z.literal('trust'), truster: address, token_owner: address, amount: wei }),
  z.object({
    kind: z.literal('edge'),
    from: address,
    to: address,
    token_owner: address,
    amount: wei,
  }),
  z.object({ kind: z.literal('others'), count: z.int(), amount: wei }),
]);

const result = z.object({
  maxFlowValue: wei,
  final: z.boolean(),
  transferSteps: z.array(
    z.object({
      from: address,
      to: address,
      token_owner: address,
      value: wei,
      unwraps_to: address.optional().describe('v2: token_owner is a wrapper of this avatar'),
      mint: z
        .enum(['router', 'collateral', 'minted'])
        .optional()
        .describe('v2: its part in a mint'),
    }),
  ),
  limitedBy: z
    .enum(['value', 'network', 'max_transfers', 'max_hops', 'timeout', 'cancel'])
    .optional(),
  debug: z.string(),
  networkMaximum: wei.optional(),
  bottlenecks: z.array(bottleneck).optional(),
  stepsNeeded: z.int().optional(),
  noRoute: z.string().optional(),
  cause: z.string().optional(),
  calldata: z.string().optional(),
  gasEstimate: z.int().optional(),
  transactions: z
    .array(
      z.object({
        to: address,
        data: z.string(),
        purpose: z.enum(['approve', 'unwrap', 'pay', 'wrap']),
      }),
    )
    .optional()
    .describe('v2: all that the payer must send, in order'),
  warning: z.string().optional().describe('gasEstimate is more than one transaction may use'),
  graphBlock: z.int().optional().describe('The block that the answer is for'),
});

export const computeTransfer = defineMethod({
  name: 'compute_transfer',
  summary: 'Finds the steps of a payment, in an order that the Hub accepts.',
  params,
  synonyms: PAYMENT_SYNONYMS,
  result,
  run(given, call, services) {
    if (given.iterative && !call.sendEarly) {
      const message = 'iterative cannot be used in a batch, which has one response';
      throw new PathfinderError('INVALID_ARGUMENT', message);
    }
    const request = { ...requestOf(given), block: requestedBlock(given.block, call.exchange) };
    return askEngine({ kind: 'transfer', request }, call, services, {
      timeoutMs: given.timeout_ms ?? undefined,
      onProgress: given.iterative ? call.sendEarly : undefined,
    });
  },
});

function requestOf(given: z.output<typeof params>): TransferRequest {
  return {
    from: given.from,
    to: given.to,
    value: given.value,
    maxTransfers: given.max_transfers ?? undefined,
    maxHops: given.max_hops ?? undefined,
    prune: given.prune ?? false,
    explain: given.explain ?? false,
    calldata: given.calldata ?? false,
    withWrap: given.with_wrap ?? undefined,
    quantized: given.quantized ?? undefined,
    fromTokens: given.from_tokens ?? undefined,
    toTokens: given.to_tokens ?? undefined,
    excludedFromTokens: given.excluded_from_tokens ?? undefined,
    excludedToTokens: given.excluded_to_tokens ?? undefined,
    simulatedBalances: given.simulated_balances ?? undefined,
    simulatedTrusts: given.simulated_trusts ?? undefined,
    simulatedConsent: given.simulated_consent ?? undefined,
  };
}

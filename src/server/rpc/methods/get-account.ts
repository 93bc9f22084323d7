import { BLOCK_SYNONYMS } from '../../../core/near-miss.js';
import type { Properties } from '../../json-types/compounds.js';
import {
  array,
  described,
  nullable,
  nullish,
  object,
  optional,
} from '../../json-types/compounds.js';
import type { JsonType } from '../../json-types/json-type.js';
import { address, flag, integer, oneOf, wei } from '../../json-types/scalars.js';
import { MAX_LISTED_ENTRIES } from '../../limits.js';
import { askEngine } from '../ask-engine.js';
import { defineMethod } from '../method.js';
import { namedParams } from '../named-params.js';
import { block, requestedBlock } from '../requested-block.js';

const DEFAULT_LIMIT = 100;

const params = {
  address,
  offset: nullish(integer(), 'Entries to skip in each list'),
  limit: nullish(
    integer(0, MAX_LISTED_ENTRIES),
    `Entries to give of each list. Left out, ${DEFAULT_LIMIT}`,
  ),
  block,
};

const listOf = (item: Properties): JsonType =>
  object({ total: integer(), items: array(object(item)) });
const trust = { percent: optional(integer()), limit: optional(wei), expiry: optional(integer()) };

const account = object({
  address,
  organization: flag,
  type: optional(oneOf('human', 'organization', 'group', 'router', 'wrapper', 'unregistered')),
  consents: optional(flag),
  router: optional(address),
  balance: described(wei, 'All holdings together'),
  holdings: listOf({ token_owner: address, amount: wei, wrapper: optional(address) }),
  accepts: listOf({ token_owner: address, ...trust }),
  acceptedBy: listOf({ truster: address, ...trust }),
});

export const getAccount = defineMethod({
  name: 'get_account',
  summary: 'What an account holds, whose tokens it accepts and who accepts its own.',
  params: namedParams(params, { synonyms: BLOCK_SYNONYMS }),
  result: nullable(account),
  run(given, call, services) {
    const range = { offset: given.offset ?? 0, limit: given.limit ?? DEFAULT_LIMIT };
    const block = requestedBlock(given.block, call.exchange);
    return askEngine({ kind: 'account', address: given.address, range, block }, call, services);
  },
});

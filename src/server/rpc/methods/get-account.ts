import * as z from 'zod';
import { BLOCK_SYNONYMS } from '../../../core/near-miss.js';
import { askEngine } from '../ask-engine.js';
import { MAX_PAGE_LENGTH } from '../../limits.js';
import { defineMethod } from '../method.js';
import { requestedBlock } from '../requested-block.js';
import { address, block, integer, wei } from '../schemas.js';

const DEFAULT_PAGE_LENGTH = 100;

const pageOf = (item: z.ZodRawShape): z.ZodType =>
  z.object({ total: z.int(), items: z.array(z.object(item)) });
const trust = { percent: z.int().optional(), limit: wei.optional(), expiry: z.int().optional() };

export const getAccount = defineMethod({
  name: 'get_account',
  summary: 'What an account holds, whose tokens it accepts and who accepts its own.',
  params: z.object({
    address,
    offset: integer(0).nullish().describe('Entries to skip in each list'),
    limit: integer(0, MAX_PAGE_LENGTH)
      .nullish()
      .describe(`Entries to give of each list. Left out, ${DEFAULT_PAGE_LENGTH}`),
    block,
  }),
  synonyms: BLOCK_SYNONYMS,
  result: z
    .object({
      address,
      organization: z.boolean(),
      type: z
        .enum(['human', 'organization', 'group', 'router', 'wrapper', 'unregistered'])
        .optional(),
      consents: z.boolean().optional(),
      router: address.optional(),
      balance: wei.describe('All holdings together'),
      holdings: pageOf({ token_owner: address, amount: wei, wrapper: address.optional() }),
      accepts: pageOf({ token_owner: address, ...trust }),
      acceptedBy: pageOf({ truster: address, ...trust }),
    })
    .nullable(),
  run(given, call, services) {
    const range = { offset: given.offset ?? 0, limit: given.limit ?? DEFAULT_PAGE_LENGTH };
    const block = requestedBlock(given.block, call.exchange);
    return askEngine({ kind: 'account', address: given.address, range, block }, call, services);
  },
});

import { LosslessNumber } from 'lossless-json';
import * as z from 'zod';
import { idToJson } from '../envelope.js';
import { defineMethod } from '../method.js';
import { cancelKey } from '../../open-queries.js';

const longNumber = z.instanceof(LosslessNumber).meta({ type: 'number' });

export const cancel = defineMethod({
  name: 'cancel',
  summary: 'Stops a waiting or running request that came from the same address.',
  params: z.object({
    id: z.union([z.string(), z.int(), longNumber], 'must be a string or a number'),
  }),
  nameParams: ([id]) => ({ id }),
  result: z.boolean().describe('Whether there was such a request'),
  run({ id }, { exchange }, { openQueries, log }) {
    const key = cancelKey(exchange, idToJson(id));
    // Other replicas are always asked, but their answer is waited for only if it matters.
    const elsewhere = log.cancelElsewhere?.(key) ?? false;
    return openQueries.cancel(key) || elsewhere;
  },
});

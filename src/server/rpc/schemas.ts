// The values that several methods share. They both validate requests and describe them in OpenRPC.
import { LosslessNumber } from 'lossless-json';
import * as z from 'zod';
import { isAddress } from '../../core/address.js';
import { ADDRESS_RULE, AMOUNT_RULE, BLOCK_RULE, blockOf } from './params.js';
import { uint256Of, writeOut } from './params.js';
import { MAX_SIMULATED_ENTRIES, checkSimulatedLength } from '../../models/options.js';

export const address = z
  .string(ADDRESS_RULE)
  .refine(isAddress, ADDRESS_RULE)
  .meta({ pattern: '^(0x)?[0-9a-fA-F]{40}$' });

export const amount = z
  .preprocess(
    (input) => (input instanceof LosslessNumber ? writeOut(input.value) : input),
    z.union([z.string(), z.number()], AMOUNT_RULE),
  )
  .transform((input, context) => {
    const parsed = uint256Of(input);
    if (parsed !== undefined) return parsed;
    context.issues.push({ code: 'custom', message: AMOUNT_RULE, input });
    return z.NEVER;
  });

/** An amount in a result. */
export const wei = z.string().regex(/^(0|[1-9][0-9]*)$/);

export const edgeCount = z.int().describe('The number of edges in the graph');

export const flag = z.boolean('must be true or false');

export const block = z
  .preprocess(blockOf, z.union([z.int(), z.literal('latest')], BLOCK_RULE))
  .nullish()
  .describe('Refuse the request unless the answer is for this block');

/** Use this for every list in params: `z.array` goes on past a fault, and keeps an issue for each. */
export function list<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess(
    (input) => (Array.isArray(input) ? upToFault(input, item) : undefined) ?? input,
    z.array(item, 'must be an array'),
  );
}

/** Nothing past the limit is read. A malformed entry before it is named in place of the length. */
export function simulatedList<Item>(name: string, item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess(
    (input): unknown => {
      if (!Array.isArray(input)) return input;
      const faulty = upToFault(input.slice(0, MAX_SIMULATED_ENTRIES), item);
      if (!faulty) checkSimulatedLength(name, input.length);
      return faulty ?? input;
    },
    z.array(item, 'must be an array'),
  );
}

function upToFault(entries: unknown[], item: z.ZodType): unknown[] | undefined {
  const fault = entries.findIndex((entry) => !item.safeParse(entry).success);
  return fault < 0 ? undefined : entries.slice(0, fault + 1);
}

/** Also as a string of digits. With no `max`, a number past 2^53 is as good as 2^53 - 1. */
export function integer(min: number, max?: number): z.ZodType<number> {
  const rule = `must be a whole number${max === undefined ? `, ${min} or more` : ` from ${min} to ${max}`}`;
  const atLeastMin = z.int(rule).min(min, rule);
  return z.preprocess(toNumber, max === undefined ? atLeastMin : atLeastMin.max(max, rule));
}

function toNumber(input: unknown): unknown {
  const isDigits = typeof input === 'string' && /^\d+$/.test(input);
  if (!isDigits && !(input instanceof LosslessNumber)) return input;
  return Math.min(Number(String(input)), Number.MAX_SAFE_INTEGER);
}

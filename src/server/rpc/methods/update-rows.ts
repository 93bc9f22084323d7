import * as z from 'zod';
import { readRowUpdate } from '../update-params.js';
import { defineMethod } from '../method.js';
import { address, amount, edgeCount, flag, integer } from '../schemas.js';

const listOf = (item: z.ZodType, description: string): z.ZodType =>
  z.array(item).optional().describe(description);

const trust = z.union([
  z.object({ truster: address, token_owner: address, percent: integer(0, 100) }).describe('v1'),
  z.object({ truster: address, trustee: address, expiry: integer(0).optional() }).describe('v2'),
]);
const balance = z.union([
  z.object({ holder: address, token_owner: address, amount }).describe('v1'),
  z.object({ holder: address, token: address, amount, day: integer(0).optional() }).describe('v2'),
]);

const params = z.object({
  trusts: listOf(trust, 'A zero percent or expiry removes the row'),
  balances: listOf(balance, 'A zero amount removes the row'),
  organizations: listOf(address, 'Accounts that are organizations'),
  not_organizations: listOf(address, 'v1: accounts that no longer are'),
  block: integer(0).optional().describe('v2: the block that the network now describes'),
  timestamp: integer(0).optional().describe("v2: that block's time, in seconds since 1970"),
  humans: listOf(address, 'v2'),
  groups: listOf(z.object({ address, router: address.optional() }), 'v2'),
  wrappers: listOf(z.object({ address, avatar: address, static: flag }), 'v2'),
  unregistered: listOf(address, 'v2: avatars and wrappers that are no longer registered'),
  consenting: listOf(address, 'v2: avatars that have consented flow switched on'),
  not_consenting: listOf(address, 'v2: avatars that no longer have'),
  approvals: listOf(
    z.object({ router: address, operator: address, approved: flag.optional() }),
    'v2: approved false withdraws one',
  ),
});

export const updateRows = defineMethod({
  name: 'update_rows',
  summary: "Sets rows of the loaded network's Hub, all or none.",
  isAdministrative: true,
  params,
  // Which Hub the rows are for is known only at their turn, since a load may be waiting before them.
  parse: (given) => given,
  result: edgeCount,
  run: (given, _call, { changes }) => changes.update((graph) => readRowUpdate(given, graph)),
});

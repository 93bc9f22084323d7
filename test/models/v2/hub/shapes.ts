// v2 payments of extreme shapes, each on the network that makes it dearest or cheapest.
import type { TransferStep } from '../../../../src/models/types.js';
import type { V2Rows } from '../../../../src/models/v2/schema.js';
import { BASE_ROUTER } from '../../../support/hub-v2/index.js';
import { addressOf } from '../../v1/hub/networks.js';
import { FIRST_STRANGER, shapes, step, times, VALUE } from '../../v1/hub/shapes.js';

const FIRST_GROUP = 2000;
const allGroups = new Set(times(100, (i) => [addressOf(FIRST_GROUP + i)]));

export const groupsIn = (steps: TransferStep[]) =>
  new Set(steps.map(({ to }) => to).filter((to) => allGroups.has(to)));

const throughRouter = (mint: TransferStep) => [
  { ...mint, to: BASE_ROUTER },
  { ...mint, from: BASE_ROUTER },
];
const payOut = (group: number, mints: number) => step(group, 1, group, VALUE * BigInt(mints));

/** The payer is always account 0, and the last step goes to the payee. */
export const shapesV2: Record<string, (size: number) => TransferStep[]> = {
  ...shapes,
  'a swap': (size) => times(size, (i) => [step(0, i + 1, 0), step(i + 1, 0, i + 1)]),
  'every token between every two accounts': (size) =>
    times(Math.ceil(size / 5), (i) => times(5, (j) => [step(i, i + 1, FIRST_STRANGER + j)])),
  'few tokens among many accounts': (size) =>
    times(size, (i) => {
      const [token, other] = [FIRST_STRANGER + (i % 4), FIRST_STRANGER + 4 + (i % 4)];
      const [near, far] = [2 + Math.floor(i / 4), 100 + Math.floor(i / 4)];
      return [step(0, near, token), step(near, far, other), step(far, 1, token)];
    }),
  'mints straight from the payer': (size) => [
    ...times(size, (i) => [step(0, FIRST_GROUP, FIRST_STRANGER + i)]),
    payOut(FIRST_GROUP, size),
  ],
  'mints through the router': (size) => [
    ...times(size, (i) => throughRouter(step(0, FIRST_GROUP, FIRST_STRANGER + i))),
    payOut(FIRST_GROUP, size),
  ],
  'mints in many groups': (size) =>
    times(size, (i) => [step(0, FIRST_GROUP + i, FIRST_STRANGER + i), payOut(FIRST_GROUP + i, 1)]),
};

/**
 * A network that can carry the steps. On the dear one, senders consent where they can, balances
 * date from before `day`, and receivers hold nothing.
 */
export function networkFor(steps: TransferStep[], dear: boolean, day: number): V2Rows {
  const groups = groupsIn(steps);
  const accounts = new Set(steps.flatMap(({ from, to, tokenOwner }) => [from, to, tokenOwner]));
  const isHuman = (account: string) => account !== BASE_ROUTER && !groups.has(account);
  const consents = dear && !accounts.has(BASE_ROUTER);
  const holdings = steps.flatMap(({ from, to, tokenOwner }) =>
    (dear ? [from] : [from, to]).filter(isHuman).map((holder) => ({ holder, token: tokenOwner })),
  );
  const amount = VALUE * BigInt(2 * steps.length);
  return {
    humans: [...accounts].filter(isHuman),
    groups: [...groups].map((address) => ({ address, router: BASE_ROUTER })),
    consenting: consents ? [...accounts] : [],
    trusts: steps
      .flatMap(({ from, to, tokenOwner }) => [
        { truster: to, trustee: tokenOwner },
        ...(consents ? [{ truster: from, trustee: to }] : []),
      ])
      .filter(({ truster, trustee }) => truster !== trustee),
    balances: holdings.map((holding) => ({ ...holding, amount, day: dear ? day - 400 : day })),
    approvals: [{ router: BASE_ROUTER, operator: steps[0].from }],
  };
}

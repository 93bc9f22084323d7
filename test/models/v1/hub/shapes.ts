// Payments of extreme shapes, each on the network that makes it dearest or cheapest.
import type { TransferStep } from '../../../../src/models/types.js';
import type { Network } from '../../../support/hub-v1.js';
import { addressOf } from './networks.js';

/** Eleven bytes, none of them zero. */
export const VALUE = BigInt(`0x${'11'.repeat(11)}`);

export const step = (from: number, to: number, token: number, value = VALUE): TransferStep => ({
  from: addressOf(from),
  to: addressOf(to),
  tokenOwner: addressOf(token),
  value,
});

export const times = <T>(count: number, make: (index: number) => T[]) =>
  Array.from({ length: count }, (_, index) => make(index)).flat();

export const FIRST_STRANGER = 1000;

/** The payer is always account 0. */
export const shapes: Record<string, (size: number) => TransferStep[]> = {
  'a chain of own tokens': (size) => times(size, (i) => [step(i, i + 1, i)]),
  'a chain of returned tokens': (size) => times(size, (i) => [step(i, i + 1, i + 1)]),
  'a chain of one token': (size) => times(size, (i) => [step(i, i + 1, 0)]),
  'a chain of third-party tokens': (size) =>
    times(size, (i) => [step(i, i + 1, FIRST_STRANGER + i)]),
  'many tokens sent directly': (size) => times(size, (i) => [step(0, 1, FIRST_STRANGER + i)]),
  'parallel routes': (size) =>
    times(size, (i) => [step(0, i + 2, 0), step(i + 2, 1, FIRST_STRANGER + i)]),
  'parallel routes into one trust limit': (size) =>
    times(size, (i) => [step(0, i + 2, 0), step(i + 2, 1, FIRST_STRANGER)]),
};

/**
 * A network that can carry the steps. Storing a first balance is the dearest thing that a step can
 * do, so it matters whether the receivers hold the tokens already.
 */
export function networkFor(steps: TransferStep[], receiversHoldTokens: boolean): Network {
  const people = [...new Set(steps.flatMap(({ from, to, tokenOwner }) => [from, to, tokenOwner]))];
  const balances = new Map<string, Network['balances'][number]>();
  const give = (holder: string, tokenOwner: string, amount: bigint) =>
    balances.set(holder + tokenOwner, { holder, tokenOwner, amount });
  const trusts = new Map<string, Network['trusts'][number]>();
  const plenty = VALUE * BigInt(2 * steps.length);

  for (const { from, to, tokenOwner } of steps) {
    give(from, tokenOwner, plenty);
    if (receiversHoldTokens) give(to, tokenOwner, 1n);
    if (to !== tokenOwner) trusts.set(to + tokenOwner, { truster: to, tokenOwner, percent: 100 });
  }
  for (const { truster } of trusts.values()) give(truster, truster, 2n * plenty);
  return {
    people,
    organizations: [],
    trusts: [...trusts.values()],
    balances: [...balances.values()],
  };
}

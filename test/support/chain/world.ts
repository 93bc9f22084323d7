// A compiled Hub on anvil, with people who do things at random.
import type { Random } from '../../../src/core/random.js';
import type { ChainSource } from '../../../src/models/ledger/saved-ledger.js';
import type { Evm } from '../evm.js';
import type { Json, TestServer } from '../server.js';

export interface World {
  readonly evm: Evm;
  readonly source: ChainSource;
  /** Some never sign up. */
  readonly accounts: readonly string[];
  /** Each may revert. */
  readonly actions: Record<string, (random: Random) => Promise<unknown>>;
  /** The contracts' own state, as lines of `linesOfTable`. */
  lines(): Promise<string[]>;
  /** The holdings and trusts that a server must show, and those that it does. */
  compareWith(server: TestServer): Promise<{ shown: string[]; actual: string[] }>;
  /** Sends an answer's transactions, and gives what the payee gained. */
  pay(from: string, to: string, answer: Json): Promise<bigint>;
}

export const CRC = 10n ** 18n;

export const accountsOf = (count: number) =>
  Array.from({ length: count }, (_, index) => `0x${(0xa0 + index).toString(16).repeat(20)}`);

export const pick = <T>(random: Random, list: readonly T[]) => list[random.between(0, list.length)];

/** All, nothing, or some odd part. */
export function partOf(random: Random, amount: bigint) {
  if (random.chance(0.15)) return random.chance(0.6) ? amount : 0n;
  return (amount * BigInt(random.between(1, 600_000))) / 1_000_003n;
}

export const flagsFor = ({ source }: World, url: string) => [
  ...['--chain', url, '--hub', source.hubVersion, '--hub-address', source.hubAddress],
  ...['--first-block', '0'],
];

/** Tries `count` actions, and counts in `tally` those that went through. */
export async function act(world: World, random: Random, count: number, tally = new Map()) {
  const names = Object.keys(world.actions);
  for (let turn = 0; turn < count; turn++) {
    const name = pick(random, names);
    await world.actions[name](random).then(
      () => tally.set(name, (tally.get(name) ?? 0) + 1),
      () => undefined,
    );
  }
}

/** A server's holdings and trusts of the accounts, as sorted lines. */
export async function shownBy(server: TestServer, accounts: readonly string[]) {
  const lines: string[] = [];
  for (const address of accounts) {
    const account = await server.call('get_account', { address });
    for (const { token_owner, wrapper = token_owner, amount } of account?.holdings.items ?? []) {
      lines.push(`balance ${address} ${wrapper} ${amount}`.toLowerCase());
    }
    for (const { token_owner, percent, expiry } of account?.accepts.items ?? []) {
      lines.push(`trust ${address} ${token_owner} ${percent ?? expiry ?? 'ever'}`.toLowerCase());
    }
  }
  return lines.sort();
}

export async function untilReadyAt(server: TestServer, evm: Evm) {
  const { number } = await evm.head();
  return until(async () => {
    const status = await server.call('get_status');
    return status.ready && status.chain.block === number && status;
  }, server);
}

export async function until<T>(check: () => Promise<T | false | null>, server?: TestServer) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const outcome = await check();
    if (outcome) return outcome;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  throw new Error(`waited in vain. The server logged:\n${server?.logs()}`);
}

// The compiled Hub v2 on a local chain. Every change is a real transaction with its real events.
import { Hash, Hex } from 'ox';
import { DAY_ZERO, dayOf, SECONDS_PER_DAY } from '../../../src/models/v2/demurrage.js';
import type { V2Balance, V2Group, V2Rows, V2Wrapper } from '../../../src/models/v2/schema.js';
import { contractAt, type Evm, type Transaction } from '../evm.js';
import {
  BASE_POLICY,
  BASE_ROUTER,
  deployContracts,
  MIGRATION,
  OTHER_POLICY,
  placeWrapper,
  RETURNS_TRUE,
  TREASURY,
  wrapperAbi,
} from './contracts.js';
import { readRows } from './rows.js';

export { BASE_POLICY, BASE_ROUTER, HUB, LIFT, OTHER_POLICY, TREASURY } from './contracts.js';
export type { ChainRows } from './rows.js';

/** An organization that hands out tokens. It trusts nobody, so no path goes through it. */
export const BANK = `0x${'ba'.repeat(20)}`;
/** A human whose token backs the group tokens that the bank hands out. */
export const BACKER = `0x${'bc'.repeat(20)}`;

const FOR_EVER = 2n ** 96n - 1n;
const NO_METADATA = Hex.fromNumber(0, { size: 32 });

const addressFrom = (text: string) => Hex.slice(Hash.keccak256(Hex.fromString(text)), 12);
export const startOfDay = (day: number) => DAY_ZERO + day * SECONDS_PER_DAY;

export type HubV2 = Awaited<ReturnType<typeof deployHubV2>>;

/** Deploys the Hub, and registers the bank, the backer and the base router. Use lower case. */
export async function deployHubV2(evm: Evm) {
  const hub = await deployContracts(evm);
  const routerByPolicy = new Map([[BASE_POLICY, BASE_ROUTER]]);
  const wrappers = new Map<string, V2Wrapper>();

  /** Transactions that are not yet sent, for `evm.sendTogether` or a reorg. */
  const calls = {
    registerHuman: (human: string) => hub.transaction(MIGRATION, 'migrate', BANK, [human], [0n]),
    registerOrganization: (organization: string) =>
      hub.transaction(organization, 'registerOrganization', 'Organization', NO_METADATA),
    /** With no expiry, for ever. The Hub raises one in the past to the present second. */
    trust: (truster: string, trustee: string, expiry: number | bigint = FOR_EVER) =>
      hub.transaction(truster, 'trust', trustee, BigInt(expiry)),
    setConsent: (avatar: string, consents = true) =>
      hub.transaction(avatar, 'setAdvancedUsageFlag', Hex.fromNumber(+consents, { size: 32 })),
    approve: (account: string, operator: string, approved = true) =>
      hub.transaction(account, 'setApprovalForAll', operator, approved),
    /** A plain transfer of an avatar's token or a wrapper's, which ignores trust. */
    transfer: (from: string, to: string, token: string, amount: bigint) =>
      wrappers.has(token)
        ? contractAt(evm, wrapperAbi, token).transaction(from, 'transfer', to, amount)
        : hub.transaction(from, 'safeTransferFrom', from, to, BigInt(token), amount, '0x'),
    groupMint: (minter: string, group: string, collateral: string, amount: bigint) =>
      hub.transaction(minter, 'groupMint', group, [collateral], [amount], '0x'),
    /** The wrapper must exist. `amount` is in wei of the Hub's token. */
    wrap: (holder: string, avatar: string, amount: bigint, isStatic: boolean) =>
      hub.transaction(holder, 'wrap', avatar, amount, +isStatic),
    unwrap: (holder: string, wrapper: string, units: bigint) =>
      contractAt(evm, wrapperAbi, wrapper).transaction(holder, 'unwrap', units),
  };

  /** The base router stands for the base policy, and any other router for a policy of its own. */
  async function groupRegistration({ address, router }: V2Group, policy?: string) {
    policy ??= router === BASE_ROUTER ? BASE_POLICY : router ? addressFrom(router) : OTHER_POLICY;
    if (router) routerByPolicy.set(policy, router);
    await evm.rpc('anvil_setCode', policy, RETURNS_TRUE);
    const details = [policy, TREASURY, 'Group', 'GRP', NO_METADATA];
    return hub.transaction(address, 'registerCustomGroup', ...details);
  }

  function wrapperCreation(wrapper: V2Wrapper) {
    wrappers.set(wrapper.address, wrapper);
    return placeWrapper(evm, wrapper.address, wrapper.avatar, wrapper.static);
  }

  /** Transactions that make new tokens and leave at least `amount` of them with the bank. */
  async function issue(token: string, amount: bigint): Promise<Transaction[]> {
    const wrapper = wrappers.get(token);
    if (wrapper) {
      // A static unit is worth less than a wei, so this much is enough for either kind.
      const wrap = calls.wrap(BANK, wrapper.avatar, amount + 1n, wrapper.static);
      return [...(await issue(wrapper.avatar, amount + 1n)), wrap];
    }
    if (!(await hub.read('isGroup', token))) {
      return [hub.transaction(MIGRATION, 'migrate', BANK, [token], [amount])];
    }
    const trustForOneSecond = calls.trust(token, BACKER, 0);
    const mint = calls.groupMint(BANK, token, BACKER, amount);
    return [...(await issue(BACKER, amount)), trustForOneSecond, mint];
  }

  async function handOut(balances: readonly V2Balance[]) {
    const totals = new Map<string, bigint>();
    for (const { token, amount } of balances) totals.set(token, (totals.get(token) ?? 0n) + amount);
    const issues = await Promise.all([...totals].map(([token, total]) => issue(token, total)));
    await evm.sendTogether([
      ...issues.flat(),
      ...balances.map(({ holder, token, amount }) => calls.transfer(BANK, holder, token, amount)),
    ]);
  }

  /** Calls `build`'s transaction at once, in a block of its own. */
  const sending =
    <Args extends unknown[]>(build: (...args: Args) => Transaction) =>
    (...args: Args) =>
      evm.send(build(...args));

  await evm.sendTogether([
    ...[BANK, BASE_ROUTER].map(calls.registerOrganization),
    calls.registerHuman(BACKER),
  ]);

  return {
    ...hub,
    calls,
    registerHuman: sending(calls.registerHuman),
    registerOrganization: sending(calls.registerOrganization),
    trust: sending(calls.trust),
    setConsent: sending(calls.setConsent),
    approve: sending(calls.approve),
    transfer: sending(calls.transfer),
    groupMint: sending(calls.groupMint),
    wrap: sending(calls.wrap),
    unwrap: sending(calls.unwrap),

    /** Give `router: BASE_ROUTER` for a base group. Every policy allows every mint. */
    registerGroup: async (group: V2Group, policy?: string) =>
      evm.send(await groupRegistration(group, policy)),

    /** Makes a wrapper, with the lift's event, and returns its address. */
    async createWrapper(avatar: string, isStatic: boolean) {
      const address: string = addressFrom(`${avatar} ${isStatic}`);
      await evm.sendTogether(await wrapperCreation({ address, avatar, static: isStatic }));
      return address;
    },

    /** Adds new tokens of a human, a group or a wrapper to what `holder` has. */
    mint: (holder: string, token: string, amount: bigint) => handOut([{ holder, token, amount }]),

    today: async () => dayOf((await evm.head()).timestamp),

    /** Today's balance in wei, or in a static wrapper's own units. */
    balanceOf: (holder: string, token: string) =>
      wrappers.has(token)
        ? contractAt(evm, wrapperAbi, token).read<bigint>('balanceOf', holder)
        : hub.read<bigint>('balanceOf', holder, BigInt(token)),

    /** Today's balances of several avatars' tokens, in one call. */
    balancesOf(holder: string, avatars: readonly string[]) {
      const holders = avatars.map(() => holder);
      return hub.read<bigint[]>('balanceOfBatch', holders, avatars.map(BigInt));
    },

    isTrusted: (truster: string, trustee: string) =>
      hub.read<boolean>('isTrusted', truster, trustee),

    /** Sends a wallet's transactions in order, and gives the gas that each used. */
    async sendAs(payer: string, transactions: readonly Omit<Transaction, 'from'>[]) {
      const gasUsed = [];
      for (const { to, data, gas } of transactions) {
        gasUsed.push((await evm.send({ from: payer, to, data, gas })).gasUsed);
      }
      return gasUsed;
    },

    /**
     * Builds a network of new avatars, and ends at `timestamp`. Each balance is handed out on its
     * day, which must lie between the chain's present and that time.
     */
    async setUp(rows: V2Rows, timestamp?: number) {
      const { humans = [], organizations = [], groups = [], trusts = [], approvals = [] } = rows;
      // These addresses may have been wrappers in a sandbox that has ended.
      for (const avatar of [...humans, ...groups.map((one) => one.address)])
        wrappers.delete(avatar);
      const start = (await evm.head()).timestamp;
      const end = timestamp ?? start;
      await evm.sendTogether([
        ...humans.map(calls.registerHuman),
        ...organizations.filter((one) => one !== BASE_ROUTER).map(calls.registerOrganization),
        ...(await Promise.all(groups.map((group) => groupRegistration(group)))),
        ...(await Promise.all((rows.wrappers ?? []).map(wrapperCreation))).flat(),
        ...(rows.consenting ?? []).map((avatar) => calls.setConsent(avatar)),
        ...trusts.map(({ truster, trustee, expiry }) => calls.trust(truster, trustee, expiry)),
        ...approvals.map((row) => calls.approve(row.router, row.operator, row.approved)),
      ]);
      const balances = (rows.balances ?? [])
        .filter(({ amount }) => amount > 0n)
        .map((row) => ({ ...row, day: row.day ?? dayOf(end) }));
      for (const day of [...new Set(balances.map((row) => row.day))].sort((a, b) => a - b)) {
        if (day !== dayOf(start)) await evm.setTime(startOfDay(day));
        await handOut(balances.filter((row) => row.day === day));
      }
      await evm.setTime(end);
    },

    /** The whole network as the chain has it, with the bank's and the backer's rows. */
    rows: () => readRows(evm, hub, routerByPolicy),

    /** The same, as `graphFromV2` and the network file take it. */
    async network() {
      const { block, ...rows } = await readRows(evm, hub, routerByPolicy);
      return { block: block.number, timestamp: block.timestamp, ...rows };
    },
  };
}

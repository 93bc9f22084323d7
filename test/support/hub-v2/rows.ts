// Reads a whole network back from the chain. The logs only say where to look: amounts, days and
// expiries come from the contracts' storage, so they can judge a reader of logs.
import { AbiEvent, AbiParameters, Hash, type Hex } from 'ox';
import type { Block } from '../../../src/models/shared/block.js';
import type { V2Balance, V2Rows } from '../../../src/models/v2/schema.js';
import { type Contract, contractAt, type Evm } from '../evm.js';
import { HUB, hubAbi, LIFT, WRAPPER_DEPLOYED, wrapperAbi } from './contracts.js';

/** The Hub's mapping from token and holder to amount and day, which has no getter. */
const BALANCES_SLOT = 17n;
const NOBODY = `0x${'00'.repeat(20)}`;

type Fields = Record<string, string>;
export type ChainRows = Required<Omit<V2Rows, 'unregistered' | 'notConsenting'>> & { block: Block };

const lower = (address: string) => address.toLowerCase();
const tokenOf = (id: bigint) => `0x${id.toString(16).padStart(40, '0')}`;
const distinct = (pairs: string[][]) => [...new Map(pairs.map((p) => [p.join(), p])).values()];

async function eventsOf<T = Fields>(evm: Evm, address: string, event: AbiEvent.AbiEvent) {
  const filter = { address, fromBlock: '0x0', topics: [AbiEvent.getSelector(event)] };
  const logs: { data: Hex.Hex; topics: Hex.Hex[] }[] = await evm.rpc('eth_getLogs', filter);
  return logs.map((log) => AbiEvent.decode(event, log) as T);
}

const hubEvents = <T = Fields>(evm: Evm, name: string) =>
  eventsOf<T>(evm, HUB, AbiEvent.fromAbi(hubAbi, name));

/** `routers` gives the router of each mint policy that has one. Addresses are in lower case. */
export async function readRows(evm: Evm, hub: Contract, routers: ReadonlyMap<string, string>) {
  const groups = (await hubEvents(evm, 'RegisterGroup')).map(({ group, mint }) => {
    const router = routers.get(lower(mint));
    return { address: lower(group), ...(router && { router }) };
  });
  const wrappers = (await eventsOf(evm, LIFT, WRAPPER_DEPLOYED)).map((event) => ({
    address: lower(event.wrapper),
    avatar: lower(event.avatar),
    static: Number(event.circlesType) === 1,
  }));
  const flags = new Map(
    (await hubEvents(evm, 'SetAdvancedUsageFlag')).map(({ avatar, flag }) => [lower(avatar), flag]),
  );
  const balances = await hubBalances(evm);
  for (const wrapper of wrappers) {
    balances.push(...(await wrappedBalances(evm, wrapper.address, wrapper.static)));
  }
  const rows: ChainRows = {
    block: await evm.head(),
    humans: (await hubEvents(evm, 'RegisterHuman')).map(({ avatar }) => lower(avatar)),
    organizations: (await hubEvents(evm, 'RegisterOrganization')).map((e) => lower(e.organization)),
    groups,
    consenting: [...flags].filter(([, flag]) => BigInt(flag) & 1n).map(([avatar]) => avatar),
    wrappers,
    trusts: await trusts(evm, hub),
    balances: balances.filter(({ amount }) => amount > 0n),
    approvals: await approvals(evm, hub, new Set(routers.values())),
  };
  return rows;
}

/** Expired ones too, but not a human's trust in itself. */
async function trusts(evm: Evm, hub: Contract) {
  const pairs = (await hubEvents(evm, 'Trust')).map((e) => [e.truster, e.trustee].map(lower));
  const rows = [];
  for (const [truster, trustee] of distinct(pairs)) {
    if (truster === trustee) continue;
    const [, expiry] = await hub.read<[string, bigint]>('trustMarkers', truster, trustee);
    rows.push({ truster, trustee, ...(expiry < 2n ** 53n && { expiry: Number(expiry) }) });
  }
  return rows;
}

async function approvals(evm: Evm, hub: Contract, routers: ReadonlySet<string>) {
  const events = await hubEvents(evm, 'ApprovalForAll');
  const rows = [];
  for (const [router, operator] of distinct(
    events.map((e) => [e.account, e.operator].map(lower)),
  )) {
    if (routers.has(router) && (await hub.read('isApprovedForAll', router, operator))) {
      rows.push({ router, operator });
    }
  }
  return rows;
}

async function hubBalances(evm: Evm) {
  const singles = await hubEvents<{ to: string; id: bigint }>(evm, 'TransferSingle');
  const batches = await hubEvents<{ to: string; ids: bigint[] }>(evm, 'TransferBatch');
  const credits = [...singles, ...batches.flatMap(({ to, ids }) => ids.map((id) => ({ to, id })))];
  const slotOf = (key: string, mapping: bigint) =>
    Hash.keccak256(
      AbiParameters.encode(AbiParameters.from('uint256, uint256'), [BigInt(key), mapping]),
    );
  const rows: V2Balance[] = [];
  for (const [holder, token] of distinct(credits.map(({ to, id }) => [lower(to), tokenOf(id)]))) {
    const slot = slotOf(holder, BigInt(slotOf(token, BALANCES_SLOT)));
    const word = BigInt(await evm.rpc('eth_getStorageAt', HUB, slot, 'latest'));
    rows.push({ holder, token, amount: BigInt.asUintN(192, word), day: Number(word >> 192n) });
  }
  return rows;
}

async function wrappedBalances(evm: Evm, token: string, isStatic: boolean) {
  const wrapper = contractAt(evm, wrapperAbi, token);
  const transfers = await eventsOf(evm, token, AbiEvent.fromAbi(wrapperAbi, 'Transfer'));
  const rows: V2Balance[] = [];
  for (const holder of new Set(transfers.map(({ to }) => lower(to)))) {
    if (holder === NOBODY) continue;
    if (isStatic) {
      rows.push({ holder, token, amount: await wrapper.read('balanceOf', holder) });
    } else {
      const [amount, day] = await wrapper.read<bigint[]>('discountedBalances', holder);
      rows.push({ holder, token, amount, day: Number(day) });
    }
  }
  return rows;
}

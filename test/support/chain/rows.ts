// Networks as sorted lines, so that ours and the chain's can be compared whatever their order.
import { addressNames } from '../../../src/chain/ledger/address-index.js';
import type { ChainOptions } from '../../../src/chain/options.js';
import { syncLedger, type SyncJob } from '../../../src/chain/sync.js';
import { networkOf } from '../../../src/models/ledger/conversions.js';
import type { GraphTable } from '../../../src/models/tables.js';
import type { ChainRows } from '../hub-v2/index.js';

const line = (...parts: unknown[]) => parts.join(' ');
const each = <T>(column: Int32Array, describe: (row: number) => T) =>
  Array.from(column, (_, row) => describe(row));

export function linesOfTable(table: GraphTable): string[] {
  const names = addressNames(table.addresses);
  if (table.kind === 'v2') {
    const { block, groups, wrappers, trusts, balances, approvals } = table;
    const named = (column: Int32Array) => each(column, (row) => names[column[row]]);
    return linesOfV2({
      block,
      humans: named(table.humans),
      organizations: named(table.organizations),
      consenting: named(table.consenting),
      groups: named(groups.address).map((address, row) => {
        return { address, router: names[groups.router[row]] };
      }),
      wrappers: named(wrappers.address).map((address, row) => {
        return { address, avatar: names[wrappers.avatar[row]], static: !!wrappers.isStatic[row] };
      }),
      trusts: named(trusts.truster).map((truster, row) => {
        return { truster, trustee: names[trusts.trustee[row]], expiry: trusts.expiry[row] };
      }),
      balances: named(balances.holder).map((holder, row) => {
        const [token, amount] = [names[balances.token[row]], balances.amount.get(row)];
        return { holder, token, amount, day: balances.day[row] };
      }),
      approvals: named(approvals.router).map((router, row) => {
        return { router, operator: names[approvals.operator[row]] };
      }),
    });
  }
  if (table.kind !== 'v1') throw new Error('expected a Hub network');
  const { organizations, trusts, balances } = table;
  const { holder, token, amount } = balances;
  return [
    ...each(organizations, (row) => line('organization', names[organizations[row]])),
    ...each(trusts.truster, (row) =>
      line('trust', names[trusts.truster[row]], names[trusts.token[row]], trusts.percent[row]),
    ),
    ...each(holder, (row) =>
      line('balance', names[holder[row]], names[token[row]], amount.get(row)),
    ),
  ].sort();
}

/** Without expired trusts, and without the days of static wrappers, which mean nothing. */
export function linesOfV2(rows: ChainRows): string[] {
  const isStatic = new Set(rows.wrappers.filter((one) => one.static).map((one) => one.address));
  return [
    ...(['humans', 'organizations', 'consenting'] as const).flatMap((key) =>
      rows[key].map((address) => line(key, address)),
    ),
    ...rows.groups.map(({ address, router }) => line('group', address, router)),
    ...rows.wrappers.map((one) => line('wrapper', one.address, one.avatar, one.static)),
    ...rows.trusts
      .filter(({ expiry = Infinity }) => expiry >= rows.block.timestamp)
      .map(({ truster, trustee, expiry = Infinity }) => line('trust', truster, trustee, expiry)),
    ...rows.balances.map(({ holder, token, amount, day }) =>
      line('balance', holder, token, amount, isStatic.has(token) || day),
    ),
    ...rows.approvals.map(({ router, operator }) => line('approval', router, operator)),
  ].sort();
}

export function recordingLogger() {
  const lines: string[] = [];
  const log = (facts: object, message: string) => lines.push(`${message} ${JSON.stringify(facts)}`);
  return { lines, debug: log, info: log, warn: log, error: log };
}

/** Reads the chain in this process, as `pathfinder sync` does. */
export async function syncHere(
  options: Pick<ChainOptions, 'urls' | 'source'> & Partial<ChainOptions>,
  task: Pick<SyncJob, 'partial'> & Partial<SyncJob>,
) {
  const logger = recordingLogger();
  const saved = await syncLedger(
    { firstBlock: 0, requests: 8, requestTimeoutMs: 30_000, ...options },
    { files: [], logger, onProgress: () => undefined, ...task },
  );
  return { saved, lines: linesOfTable(networkOf(saved)), log: logger.lines };
}

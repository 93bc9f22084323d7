import type { AccountDetails } from '../../models/account.js';

/** A part of a list. */
export interface ListRange {
  readonly offset: number;
  readonly limit: number;
}

/** The result of `get_account` as JSON text: the same range of each of the account's lists. */
export function accountToJson(account: AccountDetails | undefined, range: ListRange): string {
  if (!account) return 'null';
  const rangeOf = <T>(list: readonly T[], toItem: (entry: T) => object): object => ({
    total: list.length,
    items: list.slice(range.offset, range.offset + range.limit).map(toItem),
  });
  const renameToken = ({ tokenOwner, ...rest }: { tokenOwner: string }): object => ({
    token_owner: tokenOwner,
    ...rest,
  });
  const result = {
    ...account,
    balance: account.holdings.reduce((sum, { amount }) => sum + amount, 0n),
    holdings: rangeOf(account.holdings, renameToken),
    accepts: rangeOf(account.accepts, renameToken),
    acceptedBy: rangeOf(account.acceptedBy, (entry) => entry),
  };
  return JSON.stringify(result, (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

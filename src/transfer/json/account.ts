import type { AccountDetails } from '../../models/account.js';

export interface Page {
  readonly offset: number;
  readonly limit: number;
}

/** The result of `get_account` as JSON text: the same page of each of the account's lists. */
export function accountToJson(account: AccountDetails | undefined, page: Page): string {
  if (!account) return 'null';
  const pageOf = <T>(list: readonly T[], toItem: (entry: T) => object): object => ({
    total: list.length,
    items: list.slice(page.offset, page.offset + page.limit).map(toItem),
  });
  const renameToken = ({ tokenOwner, ...rest }: { tokenOwner: string }): object => ({
    token_owner: tokenOwner,
    ...rest,
  });
  const result = {
    ...account,
    balance: account.holdings.reduce((sum, { amount }) => sum + amount, 0n),
    holdings: pageOf(account.holdings, renameToken),
    accepts: pageOf(account.accepts, renameToken),
    acceptedBy: pageOf(account.acceptedBy, (entry) => entry),
  };
  return JSON.stringify(result, (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { looksMistyped } from '../../src/core/address.js';
import { MISTYPED_SENTENCE } from '../../src/transfer/wording.js';
import type { Ask, Query } from '../query.js';
import { call } from '../rpc.js';
import { colourOf, formatCount, pageRange, shortAddress } from '../text.js';
import { useLoaded } from '../use-loaded.js';
import type { AccountPage, ListName } from '../wire.js';
import { AccountFacts, ItemTable } from './account-details.js';
import { CopyButton } from './copy-button.js';
import { Pager } from './pager.js';

const PAGE_SIZE = 25;

const LISTS = {
  holdings: { title: 'Holds', none: 'It holds no tokens.' },
  accepts: { title: 'Accepts', none: 'It accepts nobody else’s token.' },
  acceptedBy: { title: 'Accepted by', none: 'Nobody accepts its token.' },
};

interface AccountDialogProps {
  readonly address: string;
  readonly onAsk: Ask;
  readonly onClose: () => void;
}

export function AccountDialog({ address, onAsk, onClose }: AccountDialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const closeButton = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // The link that led to another account is gone with its list.
  useLayoutEffect(() => closeButton.current?.focus(), [address]);
  const close = (): void => dialog.current?.close();

  function use(changes: Partial<Query>): void {
    close();
    onAsk(changes);
  }

  return (
    <dialog
      ref={dialog}
      aria-label={`Account ${address}`}
      onClose={onClose}
      onClick={(event) => event.target === dialog.current && close()}
    >
      <div class="drawer">
        <header>
          <h2>
            <span class="swatch" style={colourOf(address)} />
            {shortAddress(address)}
          </h2>
          <button ref={closeButton} onClick={close}>
            Close
          </button>
        </header>
        <code>{address}</code>
        <div class="copies">
          <button onClick={() => use({ from: address })}>Pay from</button>
          <button onClick={() => use({ to: address })}>Pay to</button>
          <CopyButton name="address" text={() => address} />
        </div>
        <AccountLists key={address} address={address} />
      </div>
    </dialog>
  );
}

function AccountLists({ address }: { address: string }): JSX.Element {
  const [{ shown, page }, setView] = useState({ shown: 'holdings' as ListName, page: 0 });
  const { value, error } = useLoaded(
    async (signal) => {
      const params = { address, offset: page * PAGE_SIZE, limit: PAGE_SIZE };
      return { details: await call<AccountPage | null>('get_account', params, signal) };
    },
    [page],
  );
  // While another page loads, the tabs and the pager stay, and with them the keyboard's focus.
  const lastLoaded = useRef(value);
  lastLoaded.current = value ?? lastLoaded.current;
  const details = lastLoaded.current?.details;

  if (error)
    return (
      <p class="problem" role="alert">
        {error}
      </p>
    );
  if (details === undefined) return <p role="status">Loading…</p>;
  if (details === null) {
    const hint = looksMistyped(address) ? ` ${MISTYPED_SENTENCE}` : '';
    return <p role="status">This account is not in the network.{hint}</p>;
  }

  const { total } = details[shown];
  return (
    <>
      <AccountFacts account={details} />
      <div class="tabs" role="group" aria-label="Lists">
        {(Object.keys(LISTS) as ListName[]).map((name) => (
          <button aria-pressed={name === shown} onClick={() => setView({ shown: name, page: 0 })}>
            {LISTS[name].title} <small>{formatCount(details[name].total)}</small>
          </button>
        ))}
      </div>
      <div class="scroller" aria-busy={!value}>
        {value &&
          (total > 0 ? <ItemTable account={details} list={shown} /> : <p>{LISTS[shown].none}</p>)}
      </div>
      <Pager
        name="page"
        label={pageRange(page, PAGE_SIZE, total)}
        page={page}
        pageCount={Math.ceil(total / PAGE_SIZE)}
        onPage={(next) => setView({ shown, page: next })}
      />
    </>
  );
}

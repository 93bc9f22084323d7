// What stands below the form: a payment, or the reason why there is none.
import type { ComponentChildren, JSX } from 'preact';
import type { NetworkKind } from '../../src/models/types.js';
import { describeLimit } from '../../src/transfer/wording.js';
import type { Ask } from '../query.js';
import { fetchAccount } from '../rpc.js';
import { counted, roundedCrc } from '../text.js';
import { useLoaded } from '../use-loaded.js';
import type { Search } from '../use-search.js';
import { Help } from './help.js';
import { Account, Sentence } from './inline.js';
import { Payment } from './payment.js';

interface OutcomeProps {
  readonly kind?: NetworkKind;
  readonly search?: Search;
  readonly onAsk: Ask;
  readonly onCancel: () => void;
}

export function Outcome({ kind, search, onAsk, onCancel }: OutcomeProps): JSX.Element {
  const payer =
    useLoaded(
      async (signal) => search && fetchAccount(search.params.from, signal),
      [search?.params],
    ).value ?? undefined;
  if (!search) {
    return (
      <Notice kind="empty" title="Who pays whom?">
        <p>
          Enter two Circles addresses to see how much one can pay the other, by which steps, and
          what stands in the way of more.
        </p>
      </Notice>
    );
  }
  const { params, status, transfer, error } = search;
  const again = <button onClick={() => onAsk({})}>Try again</button>;
  if (error) {
    return (
      <Notice kind="failed" title="The search failed">
        <p>{error}</p>
        {again}
      </Notice>
    );
  }
  if (transfer?.transferSteps.length) {
    return (
      <Payment
        kind={kind}
        search={search}
        transfer={transfer}
        payer={payer}
        onAsk={onAsk}
        onCancel={onCancel}
      />
    );
  }
  if (status === 'running') {
    return (
      <Notice kind="running" title="Searching…">
        <p>The first payable answer appears as soon as it is found.</p>
        <button onClick={onCancel}>Cancel</button>
      </Notice>
    );
  }
  if (!transfer) {
    return (
      <Notice kind="cancelled" title="Cancelled">
        <p>The search was stopped before it found a payment.</p>
        {again}
      </Notice>
    );
  }
  const stepLimit = transfer.limitedBy === 'max_transfers' && params.max_transfers;
  return (
    <Notice
      kind="no-route"
      title={`No route${stepLimit ? ` in ${counted(stepLimit, 'step')}` : ''}`}
    >
      <p>
        <Sentence
          text={describeLimit({ ...transfer, stepsNeeded: undefined }, roundedCrc, params)}
        />
      </p>
      <Help kind={kind} params={params} transfer={transfer} payer={payer} onAsk={onAsk} />
      {!stepLimit && (
        <p>
          See what <Account address={params.from} article="the" /> holds, or what{' '}
          <Account address={params.to} article="the" /> accepts.
        </p>
      )}
    </Notice>
  );
}

interface NoticeProps {
  readonly kind: 'empty' | 'running' | 'cancelled' | 'no-route' | 'failed';
  readonly title: string;
  readonly children: ComponentChildren;
}

function Notice({ kind, title, children }: NoticeProps): JSX.Element {
  const isBroken = kind === 'no-route' || kind === 'failed';
  return (
    <section class={`card notice ${kind}`} role={kind === 'failed' ? 'alert' : 'status'}>
      <svg viewBox="0 0 200 72" width="200" height="72" aria-hidden="true">
        <path class="route" d="M14 36c36 0 36-24 72-24h28c36 0 36 24 72 24" />
        <path class="route" d="M14 36c36 0 36 24 72 24h28c36 0 36-24 72-24" />
        <circle cx="14" cy="36" r="7" />
        <circle cx="186" cy="36" r="7" />
        {isBroken && <path class="break" d="m92 28 16 16m0-16-16 16" />}
      </svg>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

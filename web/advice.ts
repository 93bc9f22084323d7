// What would help a payment that the network holds back. A gain is named only if it is certain: on
// v2 the server has paid it in a what-if, and on v1 it is one more step that the Hub must allow.
import { minAmount } from '../src/core/amount.js';
import { addTo } from '../src/core/maps.js';
import type { NetworkKind } from '../src/models/types.js';
import { largestFirst } from '../src/payment/payment.js';
import type { Transfer } from '../src/transfer/types.js';
import { roundedCrc } from './text.js';
import { type AccountPage, bare, type TransferParams, type Trust } from './wire.js';

/** Each costs the server a search. */
const MOST_TRUSTS_TRIED = 6;
const MOST_OF_PAYERS_TOKENS = 4;

export interface Advice {
  readonly text: string;
  /** The change to the query that shows it. */
  readonly trial?: { readonly trust: Trust } | { readonly withWrap: true };
}

/** A final answer that the network limits. */
export interface Situation {
  readonly kind: NetworkKind;
  readonly params: TransferParams;
  readonly transfer: Transfer;
  readonly payer: AccountPage;
  readonly payee: AccountPage;
}

/** The amount that the server can pay for these params. */
export type Pay = (params: TransferParams) => Promise<bigint>;

type TokenAmounts = [token: string, amount: bigint][];

export async function advise(situation: Situation, pay: Pay): Promise<Advice | undefined> {
  const { kind, transfer, payer } = situation;
  if (payer.balance > 0n && transfer.maxFlowValue >= payer.balance) {
    const limit = kind === 'edges' ? 'their edges allow' : 'they hold';
    return { text: `The payer spends all that ${limit}, so only a larger balance would help.` };
  }
  if (kind === 'v2') return bestWhatIf(situation, pay);
  return kind === 'v1' ? certainStep(situation) : leftOver(situation);
}

/** What the payer could spend and does not, largest first. */
function unspent({ params, transfer, payer }: Situation): TokenAmounts {
  const left = new Map<string, bigint>();
  for (const { tokenOwner, amount, wrapper } of payer.holdings.items) {
    if (!wrapper || params.with_wrap) addTo(left, tokenOwner, amount);
  }
  for (const { from, tokenOwner, unwrapsTo, value } of transfer.transferSteps) {
    if (from === payer.address) addTo(left, unwrapsTo ?? tokenOwner, -value);
  }
  return positive(left);
}

function positive(amounts: Iterable<TokenAmounts[number]>): TokenAmounts {
  return [...amounts].filter(([, amount]) => amount > 0n).sort((a, b) => largestFirst(a[1], b[1]));
}

function tokenOf(owner: string, { payee }: Situation): string {
  return owner === payee.address ? 'their own token' : `${owner}’s token`;
}

/** An edge list does not say what lies behind a capacity, so no gain can be named. */
function leftOver(situation: Situation): Advice | undefined {
  const [largest] = unspent(situation);
  if (!largest) return undefined;
  const [token, amount] = largest;
  return {
    text: `Ask ${situation.payee.address} to accept more of ${tokenOf(token, situation)} straight from the payer, who has ${roundedCrc(amount)} CRC of it left over.`,
  };
}

/** At 100%, a person accepts a token until they hold as much of it as of their own. */
function certainStep(situation: Situation): Advice | undefined {
  const { params, transfer, payee } = situation;
  const { maxFlowValue, transferSteps } = transfer;
  const isListWhole = payee.holdings.items.length === payee.holdings.total;
  if (!isListWhole || transferSteps.length >= (params.max_transfers ?? Infinity)) return undefined;
  const held = new Map(payee.holdings.items.map(({ tokenOwner, amount }) => [tokenOwner, amount]));
  const own = held.get(payee.address) ?? 0n;
  for (const { to, tokenOwner, value } of transferSteps) {
    if (to === payee.address) addTo(held, tokenOwner, value);
  }
  const [best] = positive(
    unspent(situation).map(([token, left]) => [
      token,
      payee.organization ? left : minAmount(left, own - (held.get(token) ?? 0n)),
    ]),
  );
  if (!best) return undefined;
  const [token, gain] = best;
  const missing = params.value ? BigInt(params.value) - maxFlowValue : gain;
  const outcome =
    gain >= missing && params.value
      ? 'The whole amount could then be paid.'
      : `At least ${roundedCrc(gain)} CRC${maxFlowValue > 0n ? ' more' : ''} could then be paid.`;
  return { text: `Ask ${payee.address} to trust ${token}’s token at 100%. ${outcome}` };
}

async function bestWhatIf(situation: Situation, pay: Pay): Promise<Advice | undefined> {
  const { params, transfer, payer } = situation;
  const mayUnwrap = !params.with_wrap && payer.holdings.items.some(({ wrapper }) => wrapper);
  const trials: NonNullable<Advice['trial']>[] = [
    ...(mayUnwrap ? [{ withWrap: true as const }] : []),
    ...trustsWorthTrying(situation).map((trust) => ({ trust })),
  ];
  const wanted = params.value ? minAmount(BigInt(params.value), payer.balance) : payer.balance;
  let best: { trial?: Advice['trial']; amount: bigint } = { amount: transfer.maxFlowValue };
  for (const trial of trials) {
    if (best.amount >= wanted) break;
    const change =
      'trust' in trial
        ? { simulated_trusts: [...(params.simulated_trusts ?? []), trial.trust] }
        : { with_wrap: true };
    const amount = await pay({ ...bare(params), ...change });
    if (amount > best.amount) best = { trial, amount };
  }
  const { trial, amount } = best;
  if (!trial) return undefined;
  const deed =
    'trust' in trial
      ? `Ask ${trial.trust.truster} to trust ${trial.trust.trustee}’s token.`
      : 'Use the payer’s wrapped balances too.';
  const gain = amount - transfer.maxFlowValue;
  const more = gain < amount ? `, which is ${roundedCrc(gain)} CRC more` : '';
  return { text: `${deed} Then ${roundedCrc(amount)} CRC could be paid${more}.`, trial };
}

/**
 * Whatever a token gains by another's trust, it gains by the payee's, who need not pass it on. Only
 * where the payee wants certain tokens must the trust come from those who hold them.
 */
function trustsWorthTrying(situation: Situation): Trust[] {
  const { params, transfer, payer, payee } = situation;
  const payersTokens = unspent(situation).map(([token]) => token);
  const accepted = new Set(payee.accepts.items.map(({ tokenOwner }) => tokenOwner));
  const isNew = (token: string): boolean => token !== payee.address && !accepted.has(token);
  const byPayee = (trustee: string): Trust => ({ truster: payee.address, trustee });
  const steps = transfer.transferSteps.toSorted((a, b) => largestFirst(a.value, b.value));
  if (!params.to_tokens) {
    const moving = steps.map(({ tokenOwner, unwrapsTo }) => unwrapsTo ?? tokenOwner);
    const tokens = [...payersTokens.filter(isNew).slice(0, MOST_OF_PAYERS_TOKENS), ...moving];
    return [...new Set(tokens)].filter(isNew).slice(0, MOST_TRUSTS_TRIED).map(byPayee);
  }
  const givers = steps.filter(({ to, mint }) => to === payee.address && !mint);
  const holders = new Set([...params.to_tokens, ...givers.map(({ from }) => from)]);
  holders.delete(payer.address);
  const byHolders = payersTokens.flatMap((trustee) =>
    [...holders].filter((truster) => truster !== trustee).map((truster) => ({ truster, trustee })),
  );
  return [...params.to_tokens.filter(isNew).map(byPayee), ...byHolders].slice(0, MOST_TRUSTS_TRIED);
}

// Replays an answer by the v2 Hub's rules, from the rows and with none of the search's state. It also
// holds it to the request, and to what the wallets' SDKs assume.
import { addTo } from '../../core/maps.js';
import { pairKey } from '../../network/nodes.js';
import type { Payment } from '../../payment/payment.js';
import { checkNetting, failCheck } from '../shared/check.js';
import type { Hub } from './hub.js';
import { GROUP } from './rows.js';
import { QUANTUM, type Terms } from './terms.js';

/** Throws `INTERNAL` unless the payment is payable as it stands. */
export function checkPayment(hub: Hub, terms: Terms, payment: Payment): void {
  const { payer, payee } = terms;
  const gained = new Map<number, bigint>();
  const arrived = new Map<number, bigint>();
  payment.steps.forEach(({ from, to, token, value }, index) => {
    const demand = (holds: boolean, fault: string): void =>
      void (holds || failCheck(`step ${index} ${fault}`));
    const avatar = hub.rows.avatarOf(token);
    demand(
      hub.isAvatar(from) && hub.isAvatar(to) && hub.hasToken(avatar),
      'names an address that is no avatar',
    );
    demand(hub.trusts(to, avatar), 'brings a token that is not trusted');
    demand(!hub.consents(from) || (hub.trusts(from, to) && hub.consents(to)), 'lacks consent');
    demand(
      terms.isSwap || (from !== payee && to !== payer),
      'leaves the payee or reaches the payer',
    );
    demand(
      from === payer ? terms.maySpend(token) : token === avatar,
      'spends a token that it may not',
    );
    demand(
      to !== payee || terms.mayReceive(avatar),
      'brings the payee a token that it may not get',
    );
    demand(
      addTo(gained, pairKey(from, token), -value) + hub.balanceOf(from, token) >= 0n,
      'exceeds a balance',
    );
    const isMint = hub.rows.typeOf(to) === GROUP;
    const isByRouter = from === hub.rows.routerOf(to) && terms.isApprovedBy(from);
    demand(
      !isMint || (hub.mints(to) && (from === payer || isByRouter)),
      'is a mint that the payer cannot make',
    );
    addTo(gained, pairKey(to, isMint ? to : avatar), value);
    if (to === payee) addTo(arrived, avatar, value);
  });
  checkNetting(payment, payer, payee);
  const totals = [...arrived.values()];
  if (totals.reduce((sum, total) => sum + total, 0n) !== payment.value)
    failCheck('the payee gets another amount');
  if (terms.options.quantized && totals.some((total) => total % QUANTUM !== 0n)) {
    failCheck('a token does not arrive in whole quanta');
  }
}

// Lays one request's own arcs over the network. They are rolled back when the request ends.
//
//   payer ──► holding ──► pool, or straight to a group         a wrapper, or collateral
//   consenting holder ──► holding ──► consenting acceptor      if the payee consents; implicit
//   pool ──► outlet ──► sink                                   a swap, chosen tokens, or quanta
import type { CancellationCheck } from '../../core/cancellation.js';
import type { Network } from '../../network/network.js';
import { ACCOUNT, HOLDING, LIMIT, POOL, RELAY } from '../shared/node-kinds.js';
import { UNLIMITED, widthOfAmount } from '../shared/pools.js';
import { ConsentArcs } from './consent-arcs.js';
import type { Hub } from './hub.js';
import type { Terms } from './terms.js';

/** The network must be marked. Returns the ends of the flow. */
export function layRequest(
  network: Network,
  hub: Hub,
  terms: Terms,
  checkCancelled: CancellationCheck,
): [source: number, sink: number] {
  return new RequestArcs(network, hub, terms, checkCancelled).lay();
}

class RequestArcs {
  readonly #source: number;
  readonly #sink: number;
  readonly #network: Network;
  readonly #hub: Hub;
  readonly #terms: Terms;
  readonly #hasOutlets: boolean;
  readonly #outlets = new Map<number, number>();
  readonly #checkCancelled: CancellationCheck;

  constructor(network: Network, hub: Hub, terms: Terms, checkCancelled: CancellationCheck) {
    const { payer, payee, options } = terms;
    this.#network = network;
    this.#hub = hub;
    this.#terms = terms;
    this.#checkCancelled = checkCancelled;
    this.#hasOutlets = options.toTokens.length > 0 || options.quantized;
    this.#source = this.#node(ACCOUNT, payer);
    this.#sink = this.#hasOutlets
      ? network.addUnlistedNode(ACCOUNT, payee)
      : this.#node(ACCOUNT, payee);
  }

  lay(): [source: number, sink: number] {
    const [network, hub, terms] = [this.#network, this.#hub, this.#terms];
    const { payer, payee } = terms;
    this.#closeUnapprovedRouters();
    this.#layPayee();
    if (!hub.consents(payer)) for (const token of hub.tokensOf(payer)) this.#layPayersToken(token);
    network.flush(this.#checkCancelled);
    // Value never leaves those who consent, so they are of no use unless the payee is among them.
    if (hub.consents(payee)) {
      const context = { network, hub, terms, outlets: this.#outlets };
      network.addImplicitArcs(new ConsentArcs(context, this.#checkCancelled));
    }
    return [this.#source, this.#sink];
  }

  #closeUnapprovedRouters(): void {
    for (const [router, groups] of this.#hub.rows.groupsByRouter) {
      if (this.#terms.isApprovedBy(router)) continue;
      for (const group of groups)
        this.#network.removeLoneArc(this.#node(RELAY, group), this.#node(ACCOUNT, group));
    }
  }

  #layPayee(): void {
    const [network, hub, terms] = [this.#network, this.#hub, this.#terms];
    const { payee, options } = terms;
    const account = this.#node(ACCOUNT, payee);
    const known = (tokens: readonly number[]): number[] =>
      tokens.filter((token) => token >= 0 && hub.hasToken(token));
    if (!this.#hasOutlets) {
      for (const token of known(options.excludedToTokens))
        network.setArc(this.#node(POOL, token), account, 0);
      return;
    }
    for (const token of known(
      options.toTokens.length > 0 ? options.toTokens : hub.trusteesOf(payee),
    )) {
      this.#checkCancelled();
      if (!hub.trusts(payee, token) || !terms.mayReceive(token) || this.#outlets.has(token))
        continue;
      const outlet = network.addUnlistedNode(LIMIT, payee, token);
      network.setArc(this.#node(POOL, token), outlet, UNLIMITED);
      network.setArc(outlet, this.#sink, UNLIMITED);
      this.#outlets.set(token, outlet);
    }
    // The payee's own node is now one like any other, and must not pass anything on.
    if (terms.isSwap) return;
    for (const token of known(hub.tokensOf(payee)))
      network.setArc(account, this.#node(POOL, token), 0);
  }

  #layPayersToken(token: number): void {
    const [network, hub] = [this.#network, this.#hub];
    const avatar = hub.rows.avatarOf(token);
    const isSpent = this.#terms.maySpend(token);
    const groups = isSpent ? hub.trustersOf(avatar, this.#mints) : [];
    this.#checkCancelled();
    if (token === avatar) {
      if (isSpent && groups.length === 0) return;
      if (hub.hasToken(token)) network.setArc(this.#source, this.#node(POOL, token), 0);
    }
    const width = isSpent ? widthOfAmount(hub.balanceOf(this.#terms.payer, token)) : 0;
    if (width === 0) return;
    const holding = network.addUnlistedNode(HOLDING, this.#terms.payer, token);
    network.setArc(this.#source, holding, width);
    network.setArc(holding, this.#node(POOL, avatar), width);
    for (const group of groups) network.setArc(holding, this.#node(ACCOUNT, group), width);
  }

  readonly #mints = (account: number): boolean => {
    this.#checkCancelled();
    return this.#hub.mints(account);
  };

  #node(kind: number, account: number): number {
    return this.#network.nodes.find(kind, account);
  }
}

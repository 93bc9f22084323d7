// Calls to the chain: to the first URL that works, at a rate that it bears, with retries.
import { setTimeout as sleep } from 'node:timers/promises';
import { Limiter } from '../../core/limiter.js';
import type { ChainOptions } from '../options.js';
import { Endpoint } from './endpoint.js';
import { isFault, NodeFault } from './faults.js';
import { NodeLimits } from './limits.js';
import { quantityOf } from './replies.js';

/** Requests that must succeed before one more may be in flight again. */
const SUCCESSES_PER_INCREASE = 20;
const ATTEMPTS = 8;
/** How long a fallback is used before the first URL gets another chance. */
const FALLBACK_MS = 60_000;

export interface NodeRequest<T> {
  readonly method: string;
  readonly params: readonly unknown[];
  /** Checks the result. A `NodeFault` from here counts as the node's failure. */
  readonly parse: (result: unknown) => T;
  readonly signal: AbortSignal;
  /** How often to try, given the latest fault. Every URL gets that many tries. */
  readonly attempts?: (fault: NodeFault) => number | undefined;
  /** We can do without the result, so a refusal is not held against the node. */
  readonly isOptional?: boolean;
}

/** What a fault means for the request that met it, and for the node. */
interface Verdict {
  /** The same node would say the same again. */
  readonly isFinal: boolean;
  /** So the other URLs get no tries of their own. */
  readonly isSameOnEveryNode: boolean;
  /** The node is paused and left, and the fault is reported. */
  readonly isHeldAgainstNode: boolean;
  /** Unknown words, which may mean "too large" as well as "slow down". */
  readonly mayBeSize: boolean;
}

type Attempt<T> = { readonly result: T } | { readonly fault: NodeFault; readonly verdict: Verdict };

export class NodeClient {
  /** Called for each failure that is a sign of trouble. */
  onFault: (fault: NodeFault) => void = () => undefined;
  requests = 0;
  /** One record serves all URLs. Readers find it only through `Eth.limits`. */
  readonly limits = new NodeLimits();
  readonly #endpoints: readonly Endpoint[];
  readonly #options: ChainOptions;
  readonly #limiter: Limiter;
  readonly #onOurChain = new Set<Endpoint>();
  #preferred = 0;
  #switchedAt = 0;

  constructor(options: ChainOptions, endpoints = endpointsOf(options)) {
    this.#options = options;
    this.#endpoints = endpoints;
    this.#limiter = new Limiter(options.requests);
  }

  /** A client for each URL, with no fallback. They share their pauses with this one. */
  eachAlone(): NodeClient[] {
    return this.#endpoints.map((endpoint) => new NodeClient(this.#options, [endpoint]));
  }

  /** Of the node in use. */
  get name(): string {
    return this.#endpoints[this.#preferred].name;
  }

  /** Moves on to the next URL, if there is one. */
  switchNode(from = this.#endpoints[this.#preferred]): void {
    this.#preferred = (this.#endpoints.indexOf(from) + 1) % this.#endpoints.length;
    this.#switchedAt = performance.now();
  }

  async send<T>(request: NodeRequest<T>): Promise<T> {
    for (let failures = 1; ; failures++) {
      const attempt = await this.#limiter.run(() => this.#attempt(request, failures - 1));
      if ('result' in attempt) return attempt.result;
      const { fault, verdict } = attempt;
      const attempts = request.attempts?.(fault) ?? (verdict.isFinal ? 1 : ATTEMPTS);
      const nodes = verdict.isSameOnEveryNode ? 1 : this.#endpoints.length;
      if (failures >= attempts * nodes) throw fault;
    }
  }

  /** Halved while a node complains of the rate, and raised again slowly. */
  #setConcurrency(concurrency: number): void {
    this.#limiter.concurrency = Math.min(this.#options.requests, Math.max(1, concurrency));
  }

  async #attempt<T>(request: NodeRequest<T>, failures: number): Promise<Attempt<T>> {
    const { method, params, parse, signal } = request;
    const endpoint = await this.#freeEndpoint(signal);
    const sentAt = performance.now();
    try {
      if (!this.#onOurChain.has(endpoint)) await this.#checkChain(endpoint, signal);
      this.requests++;
      const result = parse(await endpoint.send(method, params, signal));
      endpoint.noteSuccess();
      this.#setConcurrency(this.#limiter.concurrency + 1 / SUCCESSES_PER_INCREASE);
      return { result };
    } catch (fault) {
      if (!isFault(fault)) throw fault;
      const verdict = verdictOn(fault, request);
      if (fault.kind === 'rate' || (verdict.mayBeSize && failures >= 2)) {
        this.#setConcurrency(this.#limiter.concurrency / 2);
      }
      if (verdict.isHeldAgainstNode) {
        // Another node may answer at this URL when it is back.
        if (fault.kind === 'down') this.#onOurChain.delete(endpoint);
        if (verdict.mayBeSize) endpoint.pauseBeforeRetry(failures);
        else endpoint.backOff(sentAt);
        this.switchNode(endpoint);
        this.onFault(fault);
      }
      return { fault, verdict };
    }
  }

  async #checkChain(endpoint: Endpoint, signal: AbortSignal): Promise<void> {
    this.requests++;
    const chainId = quantityOf(await endpoint.send('eth_chainId', [], signal), 'a chain id');
    const wanted = this.#options.source.chainId;
    if (chainId !== wanted) {
      const problem = `${endpoint.name} is on chain ${chainId}, not ${wanted}`;
      throw new NodeFault('other-chain', `${problem}. Check --chain, or give --chain-id`);
    }
    this.#onOurChain.add(endpoint);
  }

  async #freeEndpoint(signal: AbortSignal): Promise<Endpoint> {
    for (;;) {
      signal.throwIfAborted();
      const now = performance.now();
      if (now - this.#switchedAt > FALLBACK_MS) this.#preferred = 0;
      const inTurn = [...this.#endpoints.slice(this.#preferred), ...this.#endpoints];
      const free = inTurn.find(({ pausedUntil }) => pausedUntil <= now);
      if (free) return free;
      const soonest = Math.min(...inTurn.map(({ pausedUntil }) => pausedUntil));
      await sleep(Math.ceil(soonest - now), undefined, { signal });
    }
  }
}

function verdictOn({ kind }: NodeFault, { method, isOptional }: NodeRequest<unknown>): Verdict {
  const isTooLarge = kind === 'size' || kind === 'filter';
  const isImpossible = kind === 'unsupported' || kind === 'reverted';
  // Only a request for logs can be made smaller. Any other that is "too large" has hung.
  const canShrink = method === 'eth_getLogs';
  return {
    isFinal: isImpossible || kind === 'other-chain',
    isSameOnEveryNode: isTooLarge || isImpossible,
    isHeldAgainstNode: isOptional ? kind === 'rate' : !(canShrink && isTooLarge),
    mayBeSize: canShrink && kind === 'unknown',
  };
}

function endpointsOf({ urls, requestTimeoutMs }: ChainOptions): readonly Endpoint[] {
  return urls.map((url, index) => {
    const name = urls.length > 1 ? `node ${index + 1}` : 'the node';
    return new Endpoint(url, name, requestTimeoutMs);
  });
}

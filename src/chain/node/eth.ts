// The standard calls that we make, typed. All of them end when the signal does.
import { setMaxListeners } from 'node:events';
import type { NodeClient, NodeRequest } from './client.js';
import { isFault } from './faults.js';
import type { NodeLimits } from './limits.js';
import type { Expected, Header, Log } from './replies.js';
import { bytesOf, hex, parseHeader, parseLogs, parseReceipts, quantityOf } from './replies.js';

/** Without addresses, it matches the logs of every contract. The list is never empty. */
export interface Filter {
  readonly addresses?: readonly string[];
  /** A log's first topic is one of these, if there are any. */
  readonly topics: readonly string[];
}

type RetryPolicy = Pick<NodeRequest<unknown>, 'attempts' | 'isOptional'>;

/** For what we can do without: a second try, and more only while the node asks for patience. */
const OPTIONAL: RetryPolicy = {
  isOptional: true,
  attempts: ({ kind }) => (['rate', 'unsupported', 'reverted'].includes(kind) ? undefined : 2),
};

export class Eth {
  readonly client: NodeClient;
  readonly signal: AbortSignal;
  readonly #policy: RetryPolicy;

  constructor(client: NodeClient, signal: AbortSignal, policy: RetryPolicy = {}) {
    setMaxListeners(0, signal);
    this.client = client;
    this.signal = signal;
    this.#policy = policy;
  }

  /** What has been learnt about the node that answers. */
  get limits(): NodeLimits {
    return this.client.limits;
  }

  /** The same calls, tried as often as `attempts` says. */
  trying(attempts: RetryPolicy['attempts']): Eth {
    return new Eth(this.client, this.signal, { attempts });
  }

  /** Gives undefined if the node will not answer. */
  async ifPossible<T>(ask: (eth: Eth) => Promise<T>): Promise<T | undefined> {
    try {
      return await ask(new Eth(this.client, this.signal, OPTIONAL));
    } catch (error) {
      if (isFault(error)) return undefined;
      throw error;
    }
  }

  /** Runs work that makes many calls at once, and ends those that it leaves behind. */
  async scoped<T>(work: (eth: Eth) => Promise<T>): Promise<T> {
    this.signal.throwIfAborted();
    const scope = new AbortController();
    const end = (): void => scope.abort(this.signal.reason);
    this.signal.addEventListener('abort', end);
    try {
      return await work(new Eth(this.client, scope.signal, this.#policy));
    } finally {
      this.signal.removeEventListener('abort', end);
      scope.abort();
    }
  }

  header(block: number | 'latest' | 'finalized'): Promise<Header> {
    const params = [tagOf(block), false];
    return this.#call('eth_getBlockByNumber', params, (result) => parseHeader(result, block));
  }

  /** The logs of one block if `blocks` has a hash. The node may leave some out. */
  logs({ addresses, topics }: Filter, blocks: Expected): Promise<Log[]> {
    const { from, to, hash } = blocks;
    const range = hash ? { blockHash: hash } : { fromBlock: hex(from), toBlock: hex(to) };
    const params = [{ ...range, address: addresses, topics: topics.length > 0 ? [topics] : [] }];
    return this.#call('eth_getLogs', params, (result) => parseLogs(result, blocks));
  }

  /** All logs of a block. */
  blockReceipts(header: Header): Promise<Log[]> {
    return this.#call('eth_getBlockReceipts', [header.hash], (result) =>
      parseReceipts(result, header, header.transactions.length),
    );
  }

  /** All logs of a block, in a call for each transaction. */
  async transactionReceipts(header: Header): Promise<Log[]> {
    const logsOf = (transaction: string): Promise<Log[]> =>
      this.#call('eth_getTransactionReceipt', [transaction], (result) =>
        parseReceipts([result], header, 1),
      );
    return (await Promise.all(header.transactions.map(logsOf))).flat();
  }

  code(address: string): Promise<string> {
    return this.#call('eth_getCode', [address, 'latest'], bytesOf);
  }

  nonce(address: string, block: number): Promise<number> {
    const params = [address, hex(block)];
    return this.#call('eth_getTransactionCount', params, (result) => quantityOf(result, 'a nonce'));
  }

  call(to: string, data: string, block: number | 'latest'): Promise<string> {
    return this.#call('eth_call', [{ to, data }, tagOf(block)], bytesOf);
  }

  #call<T>(method: string, params: unknown[], parse: NodeRequest<T>['parse']): Promise<T> {
    return this.client.send({ ...this.#policy, method, params, parse, signal: this.signal });
  }
}

function tagOf(block: number | string): string {
  return typeof block === 'number' ? hex(block) : block;
}

// The blocks that a reorg may still drop, as a stream of events. It changes no ledger itself.
import type { BlockRef } from '../../models/ledger/saved-ledger.js';
import type { Decoder } from '../decoders/decoder.js';
import type { TokenList } from '../decoders/token-list.js';
import { checkForDeepReorg } from '../deep-reorg.js';
import { isCanonical } from '../node/canonical.js';
import type { Eth } from '../node/eth.js';
import { NodeFault } from '../node/faults.js';
import { inOrder } from '../node/in-order.js';
import { mergeByBlock } from '../node/log-lists.js';
import { readTransfers } from '../node/log-requests.js';
import type { Header, Log } from '../node/replies.js';
import { logsByFilter, logsByReceipts } from './block-logs.js';
import { Finality } from './finality.js';

interface BlockEvent {
  readonly kind: 'block';
  readonly header: Header;
  readonly logs: Log[];
}

export type HeadEvent =
  /** A child of our block. */
  | BlockEvent
  /** Our blocks after this one have left the chain. */
  | { readonly kind: 'reorg'; readonly ancestor: number }
  /** No block up to this one will have to be taken back. */
  | { readonly kind: 'finalize'; readonly block: number }
  /** The blocks from ours up to this one are final, and so are left to history. */
  | { readonly kind: 'gap'; readonly to: number }
  /** Our block is the target. If it came from a file, its hash is news. */
  | { readonly kind: 'unchanged'; readonly header: Header };

/** What the events are applied to. Each must have taken effect before the next is made. */
export interface Position {
  readonly block: BlockRef;
  /**
   * Invariant: it begins with `block`, each entry is the parent of the one before, and the last is
   * final or as far back as we have read. So one entry on the node's chain vouches for all after it.
   * `block` adds to the front, `reorg` cuts the front, and `finalize` cuts the back.
   */
  readonly recentBlocks: readonly BlockRef[];
  readonly decoder: Decoder;
  tokenList(): TokenList;
}

type Emit = (event: HeadEvent) => Promise<void>;

export class Head {
  readonly #eth: Eth;
  readonly #mostAtOnce: number;
  readonly #finality = new Finality();

  constructor(eth: Eth, mostAtOnce: number) {
    this.#eth = eth;
    this.#mostAtOnce = mostAtOnce;
  }

  /**
   * Emits the events that lead to `target`, on a node whose last block is `newest`. They end short of
   * it if the chain changes meanwhile, or if the node has not come as far as we have.
   */
  async follow(position: Position, target: Header, newest: Header, emit: Emit): Promise<void> {
    const ancestor = await this.#commonAncestor(position.recentBlocks, target);
    if (!ancestor) return;
    const isReorg = ancestor.number < position.block.number;
    if (ancestor.number === target.number) {
      // Behind a balancer, one node may be a few blocks behind another. That is no reorg.
      if (!isReorg) await emit({ kind: 'unchanged', header: target });
      return;
    }
    if (isReorg) await emit({ kind: 'reorg', ancestor: ancestor.number });
    const final = Math.min(await this.#finality.blockAt(this.#eth, newest.number), target.number);
    if (position.block.number < final) await emit({ kind: 'gap', to: final });
    await this.#emitBlocks(position, target, emit);
    await emit({ kind: 'finalize', block: final });
  }

  /** The newest of our blocks that leads to `target`. Undefined if the nodes contradict each other. */
  async #commonAncestor(ours: readonly BlockRef[], target: Header): Promise<BlockRef | undefined> {
    const [newest, oldest] = [ours[0], ours[ours.length - 1]];
    if (newest.hash === target.parentHash) return newest;
    if (oldest.number > target.number) {
      const problem = `is at block ${target.number}, far behind our block ${newest.number}`;
      throw new NodeFault('behind', `${this.#eth.client.name} ${problem}`);
    }
    for (const block of ours.filter(({ number }) => number <= target.number)) {
      if (await isCanonical(this.#eth, block, target)) return block;
    }
    await checkForDeepReorg(this.#eth, oldest);
    return undefined;
  }

  #emitBlocks(position: Position, target: Header, emit: Emit): Promise<void> {
    const tokens = position.tokenList();
    const first = position.block.number + 1;
    const numbers = Array.from({ length: target.number + 1 - first }, (_, at) => first + at);
    return this.#eth.scoped((eth) =>
      inOrder(
        numbers,
        () => this.#mostAtOnce,
        (number) => {
          const header = number === target.number ? Promise.resolve(target) : eth.header(number);
          return readBlock(eth, header, position.decoder, tokens);
        },
        async (event) => {
          const { hash } = position.block;
          if (hash !== undefined && hash !== event.header.parentHash) return 'stop';
          await emit(event);
          return undefined;
        },
      ),
    );
  }
}

/** It takes the header as a promise, so as to join the token list in the order of the blocks. */
async function readBlock(
  eth: Eth,
  comingHeader: Promise<Header>,
  decoder: Decoder,
  tokenList: TokenList,
): Promise<BlockEvent> {
  const reading = comingHeader.then(async (header) => {
    const all = await logsByReceipts(eth, header);
    return { header, hasAll: !!all, logs: all ?? (await logsByFilter(eth, header, decoder)) };
  });
  const tokens = tokenList.after(reading.then(({ logs }) => logs));
  const { header, hasAll, logs: firstLogs } = await reading;
  const ofTokens = hasAll
    ? []
    : await readTransfers(eth, await tokens(), (eth, filter) => logsByFilter(eth, header, filter));
  const logs = mergeByBlock([firstLogs, ...ofTokens]);
  for (const log of logs) log.timestamp = header.timestamp;
  return { kind: 'block', header, logs };
}

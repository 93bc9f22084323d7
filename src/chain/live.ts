// Follows the chain for a server: polls, hands each block on, and stores and audits in between.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../core/logger.js';
import { networkOf } from '../formats/sync/ledger-tables.js';
import type { Block } from '../models/shared/block.js';
import type { Change } from '../models/change.js';
import type { GraphTable } from '../models/tables.js';
import { checkEveryNode } from './check-node.js';
import { LostLog } from './errors.js';
import { Follower } from './follower.js';
import type { FollowOptions } from './options.js';
import { progressText } from './progress.js';
import type { FollowerStatus } from './status.js';

/** Where the blocks go. Each promise resolves once queries see the block. */
export interface NetworkSink {
  replace(network: GraphTable, block: Block): Promise<void>;
  update(change: Change, block: Block): Promise<void>;
}

export class LiveFollower {
  readonly #options: FollowOptions;
  readonly #sink: NetworkSink;
  readonly #logger: Logger;
  readonly #stopper = new AbortController();
  readonly #follower: Follower;
  #told: (Block & { hash?: string }) | undefined;
  /** It has caught up, and the sink has that block. */
  #isCurrent = false;
  #running: Promise<unknown> = Promise.resolve();
  #lossFoundByAudit: LostLog | undefined;

  /** Throws if a stored file does not fit the options. */
  constructor(options: FollowOptions, sink: NetworkSink, logger: Logger) {
    const { stateDir, load, checkpointMs } = options;
    this.#options = options;
    this.#sink = sink;
    this.#logger = logger;
    const newest = stateDir === undefined ? undefined : join(stateDir, 'chain.checkpoint');
    this.#follower = new Follower(options, {
      ...{ logger, checkpointMs, signal: this.#stopper.signal },
      files: load === undefined ? [] : [load],
      checkpoints: newest === undefined ? undefined : { newest, older: `${newest}.older` },
    });
  }

  /** Throws if a node does not fit the options. One that does not answer is waited for. */
  async start(): Promise<void> {
    const { eth, track, startedFrom } = this.#follower;
    await checkEveryNode(eth, this.#options);
    const { hub, hubAddress } = this.#options.source;
    const facts = { hub, hubAddress, block: track.block.number, file: startedFrom };
    this.#logger.info(facts, 'following the chain');
    // A checkpoint from the middle of a first sync is of no use to anyone.
    const wasCurrent = track.reachable.length > 1 || startedFrom === this.#options.load;
    if (startedFrom !== undefined && wasCurrent) await this.#tell();
    // A loop that ends unasked ends the thread, so that the server starts another.
    const untilStopped = (loop: Promise<never>): Promise<void> =>
      loop.catch((error: unknown) => {
        if (!this.#stopper.signal.aborted) throw error;
      });
    this.#running = Promise.all([this.#follow(), this.#audit()].map(untilStopped));
  }

  async stop(): Promise<void> {
    this.#stopper.abort();
    await this.#running;
    const { checkpoints, track } = this.#follower;
    const isNews = track.block.hash !== undefined && track.block.number > (checkpoints?.block ?? 0);
    if (isNews && this.#follower.doubt === undefined) checkpoints?.store(track.save());
    await checkpoints?.settled();
  }

  status(): FollowerStatus {
    const { head, progress, trouble, checkpoints, audit, reorgs, eth } = this.#follower;
    const { checkedRows, mismatches } = audit;
    const { requests } = eth.client;
    return {
      ...{ hub: this.#options.source.hub, head, progress },
      block: this.#told && { number: this.#told.number, timestamp: this.#told.timestamp },
      notReady: this.#whyNotReady(),
      lastError: trouble.lastError ?? this.#follower.doubt ?? checkpoints?.failure,
      lastErrorAt: trouble.lastErrorAt,
      checkpointBlock: checkpoints?.block,
      counts: { requests, errors: trouble.count, reorgs, checkedRows, mismatches },
    };
  }

  #whyNotReady(): string | undefined {
    const { doubt, progress, trouble } = this.#follower;
    if (doubt !== undefined || this.#isCurrent) return doubt;
    const detail = trouble.lastError ?? (progress && progressText(progress));
    return detail ? `catching up with the chain: ${detail}` : 'catching up with the chain';
  }

  async #follow(): Promise<never> {
    const follower = this.#follower;
    for (;;) {
      const polledAt = performance.now();
      let waitMs: number;
      try {
        const loss = this.#lossFoundByAudit;
        this.#lossFoundByAudit = undefined;
        if (loss) throw loss;
        if (await follower.step()) await this.#arrive();
        waitMs = polledAt + this.#options.pollMs - performance.now();
      } catch (error) {
        waitMs = follower.recover(error);
        this.#isCurrent &&= follower.hasCaughtUp;
      }
      await sleep(Math.max(0, waitMs), undefined, this.#stopper);
    }
  }

  async #arrive(): Promise<void> {
    const { track, hasCaughtUp, checkpoints } = this.#follower;
    if (track.hasUntoldEdits || track.block.hash !== this.#told?.hash) await this.#tell();
    const hasJustCaughtUp = hasCaughtUp && !this.#isCurrent;
    if (hasJustCaughtUp) this.#logger.info({ block: track.block.number }, 'caught up');
    this.#isCurrent = hasCaughtUp;
    if (hasJustCaughtUp || checkpoints?.isDue(track.block, this.#options.checkpointMs)) {
      checkpoints?.store(track.save());
    }
  }

  async #tell(): Promise<void> {
    const { track } = this.#follower;
    const { block } = track;
    const change = track.takeChange();
    try {
      if (change) await this.#sink.update(change, block);
      else await this.#sink.replace(networkOf(track.save()), block);
    } catch (error) {
      track.forgetTold();
      throw error;
    }
    this.#told = block;
  }

  async #audit(): Promise<never> {
    const { auditMs, pollMs } = this.#options;
    for (let waitMs = pollMs; ;) {
      await sleep(waitMs, undefined, this.#stopper);
      if (!this.#isCurrent) continue;
      const { audit, track, eth, trouble } = this.#follower;
      waitMs = auditMs;
      try {
        if (await audit.round(track)) waitMs = 0;
        await track.hub.checkComplete?.(track.ledger, track.block, eth);
      } catch (error) {
        this.#stopper.signal.throwIfAborted();
        if (error instanceof LostLog) this.#lossFoundByAudit = error;
        else trouble.note(error as Error, 'error');
      }
    }
  }
}

// The follower's task in a server: poll for ever, publish each block, and store and audit in between.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../core/logger.js';
import type { Change } from '../models/change.js';
import { networkOf } from '../models/ledger/conversions.js';
import type { BlockRef } from '../models/ledger/saved-ledger.js';
import type { Block } from '../models/shared/block.js';
import type { GraphTable } from '../models/tables.js';
import { LostLog } from './errors.js';
import { Follower, type StepResult } from './follower.js';
import type { Ledger } from './ledger/ledger.js';
import { checkEveryNode } from './node/checks.js';
import type { FollowOptions } from './options.js';
import { doubtIn } from './phase.js';
import { progressText } from './progress.js';
import type { FollowerStatus } from './status.js';

/** Where the blocks go. Each promise resolves once queries see the block. */
export interface NetworkSink {
  replace(network: GraphTable, block: Block): Promise<void>;
  apply(change: Change, block: Block): Promise<void>;
}

export class LiveFollower {
  readonly #options: FollowOptions;
  readonly #sink: NetworkSink;
  readonly #logger: Logger;
  readonly #stopper = new AbortController();
  readonly #follower: Follower;
  #published: BlockRef | undefined;
  #running: Promise<unknown> = Promise.resolve();

  /** Throws if a stored file does not fit the options. */
  constructor(options: FollowOptions, sink: NetworkSink, logger: Logger) {
    const { stateDir, load, checkpointMs } = options;
    this.#options = options;
    this.#sink = sink;
    this.#logger = logger;
    const newest = stateDir === undefined ? undefined : join(stateDir, 'chain.checkpoint');
    this.#follower = new Follower(options, {
      logger,
      signal: this.#stopper.signal,
      files: load === undefined ? [] : [load],
      checkpoints: newest === undefined ? undefined : { newest, older: `${newest}.older` },
      checkpointMs,
    });
  }

  /** Throws if a node does not fit the options. One that does not answer is waited for. */
  async start(): Promise<void> {
    const { eth, ledger, startedFrom } = this.#follower;
    await checkEveryNode(eth, this.#options);
    const { hubVersion, hubAddress } = this.#options.source;
    const facts = { hub: hubVersion, hubAddress, block: ledger.block.number, file: startedFrom };
    this.#logger.info(facts, 'following the chain');
    // A checkpoint from the middle of a first sync is of no use to anyone.
    const wasCurrent = ledger.recentBlocks.length > 1 || startedFrom === this.#options.load;
    if (startedFrom !== undefined && wasCurrent) await this.#publish(ledger);

    const following = this.#follower.run({
      publish: (ledger) => this.#publish(ledger),
      after: (result, stepMs) => this.#after(result, stepMs),
    });
    // A loop that ends unasked ends the thread, so that the server starts another.
    const untilStopped = (loop: Promise<void>): Promise<void> =>
      loop.catch((error: unknown) => {
        if (!this.#stopper.signal.aborted) throw error;
      });
    this.#running = Promise.all([following, this.#keepAuditing()].map(untilStopped));
  }

  async stop(): Promise<void> {
    this.#stopper.abort();
    await this.#running;
    const { checkpoints, ledger, phase } = this.#follower;
    const isSound = ledger.block.hash !== undefined && doubtIn(phase) === undefined;
    if (isSound && checkpoints?.isBehind(ledger.block)) checkpoints.store(ledger.save());
    await checkpoints?.settled();
  }

  status(): FollowerStatus {
    const { newestBlock, phase, progress, errors, checkpoints, audit, reorgs, eth } =
      this.#follower;
    return {
      hubVersion: this.#options.source.hubVersion,
      head: newestBlock,
      progress,
      notReady: this.#whyNotReady(),
      lastError: errors.lastError ?? doubtIn(phase) ?? checkpoints?.failure,
      lastErrorAt: errors.lastErrorAt,
      checkpointBlock: checkpoints?.block,
      counts: {
        requests: eth.client.requests,
        errors: errors.count,
        reorgs,
        checkedRows: audit.checkedRows,
        mismatches: audit.mismatches,
      },
    };
  }

  #whyNotReady(): string | undefined {
    const { phase, progress, errors } = this.#follower;
    if (phase.name === 'following') return undefined;
    const detail = errors.lastError ?? (progress && progressText(progress));
    return doubtIn(phase) ?? `catching up with the chain${detail ? `: ${detail}` : ''}`;
  }

  async #publish(ledger: Ledger): Promise<void> {
    const { block } = ledger;
    if (!ledger.hasUnpublishedEdits && block.hash === this.#published?.hash) return;
    const change = ledger.takeChange();
    try {
      if (change) await this.#sink.apply(change, block);
      else await this.#sink.replace(networkOf(ledger.save()), block);
    } catch (error) {
      ledger.markAllUnpublished();
      throw error;
    }
    this.#published = block;
  }

  #after(result: StepResult, stepMs: number): number {
    if (result.kind === 'failed') return result.remedy.waitMs;
    if (result.kind === 'arrived') {
      const { ledger, checkpoints } = this.#follower;
      if (result.isFirst) this.#logger.info({ block: ledger.block.number }, 'caught up');
      if (result.isFirst || checkpoints?.isDue(ledger.block, this.#options.checkpointMs)) {
        checkpoints?.store(ledger.save());
      }
    }
    return this.#options.pollMs - stepMs;
  }

  async #keepAuditing(): Promise<never> {
    let waitMs = this.#options.pollMs;
    for (;;) {
      await sleep(waitMs, undefined, this.#stopper);
      if (this.#follower.phase.name === 'following') waitMs = await this.#auditOnce();
    }
  }

  /** Gives the time to wait before the next round. */
  async #auditOnce(): Promise<number> {
    const { audit, ledger, errors } = this.#follower;
    let waitMs = this.#options.auditMs;
    try {
      if (await audit.round(ledger)) waitMs = 0;
      await audit.checkComplete(ledger);
    } catch (error) {
      this.#stopper.signal.throwIfAborted();
      if (error instanceof LostLog) this.#follower.report(error);
      else errors.note(error as Error, 'error');
    }
    return waitMs;
  }
}

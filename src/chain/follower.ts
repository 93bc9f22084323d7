// The state machine that keeps a ledger at the chain's head. A step asks the node for its newest block
// and applies the events that lead there. phase.ts has the states, and recovery.ts says what follows
// a step that fails. The server (live.ts) and `pathfinder sync` (sync.ts) each give it a task.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../core/logger.js';
import { ErrorLog } from './error-log.js';
import { DeepReorg, type LostLog, WrongSetUp } from './errors.js';
import { Head, type HeadEvent } from './head/head.js';
import { History } from './history/history.js';
import { DOUBT } from './ledger/doubts.js';
import { Ledger } from './ledger/ledger.js';
import { checkNode } from './node/checks.js';
import { NodeClient } from './node/client.js';
import { Eth } from './node/eth.js';
import { isFault } from './node/faults.js';
import type { ChainOptions } from './options.js';
import { hasCaughtUp, type Phase } from './phase.js';
import { ProgressMeter, type SyncProgress } from './progress.js';
import { phaseAfter, Recovery, type Remedy } from './recovery.js';
import { Audit } from './state/audit.js';
import { gettersOf } from './state/getters-of.js';
import { type CheckpointPaths, Checkpoints } from './storage/checkpoints.js';
import { type Start, Starts } from './storage/starts.js';

/** A step that took longer has ended at a block that is no longer the newest. */
const FRESH_MS = 10_000;
/** Four slots with no block: another node may know of one. */
const STALL_MS = 20_000;
const LONGEST_BETWEEN_SYNC_CHECKPOINTS_MS = 60_000;

export interface FollowerSetUp {
  readonly logger: Logger;
  readonly signal: AbortSignal;
  /** Networks to start from, if no checkpoint is newer. */
  readonly files: string[];
  readonly checkpoints?: CheckpointPaths;
  readonly checkpointMs: number;
}

/** How a step has ended. */
export type StepResult =
  /** At the target. `isFirst` if this step has ended the catching up. */
  | { readonly kind: 'arrived'; readonly isFirst: boolean }
  /** The chain changed meanwhile, or the node has not come as far as the ledger. */
  | { readonly kind: 'missed' }
  | {
      readonly kind: 'failed';
      readonly error: Error;
      readonly remedy: Remedy;
      /** It booked some blocks before. */
      readonly hasAdvanced: boolean;
    };

/** What a follower is run for. */
export interface Task {
  /** Left out, the newest. */
  readonly block?: number;
  /** Called whenever the ledger is at the target. A failure is the step's. */
  publish?(ledger: Ledger): Promise<void>;
  /** How long to wait before the next step, if there is to be one. Throws to give up. */
  after(result: StepResult, stepMs: number): number | 'done';
}

/** What belongs to one start, and is replaced by the next. */
interface Run {
  readonly ledger: Ledger;
  readonly history: History;
  readonly meter: ProgressMeter;
}

export class Follower {
  readonly eth: Eth;
  readonly audit: Audit;
  readonly errors: ErrorLog;
  readonly checkpoints: Checkpoints | undefined;
  /** The file that it started from, if any. */
  readonly startedFrom: string | undefined;
  /** The node's newest block. */
  newestBlock: number | undefined;
  reorgs = 0;
  readonly #options: ChainOptions;
  readonly #setUp: FollowerSetUp;
  readonly #head: Head;
  readonly #recovery: Recovery;
  #phase: Phase = { name: 'connecting', next: { name: 'catching up' } };
  #run: Run;
  #targetBlock: number | undefined;
  #reportedLoss: LostLog | undefined;
  #movedAt = performance.now();

  /** Reads the stored ledgers, and throws if they do not fit the options. */
  constructor(options: ChainOptions, setUp: FollowerSetUp) {
    const { logger, signal, files, checkpoints: paths } = setUp;
    this.#options = options;
    this.#setUp = setUp;
    this.errors = new ErrorLog(logger);
    this.eth = new Eth(new NodeClient(options), signal);
    this.eth.client.onFault = (fault) => this.errors.note(fault, 'warn');
    this.audit = new Audit(this.eth, gettersOf(options.source), logger);
    this.#head = new Head(this.eth, options.requests);

    const stored = [paths?.newest, paths?.older].filter((path) => path !== undefined);
    const starts = new Starts(options, stored, files, logger);
    const { saved, path } = starts.first();
    const storedBlock = stored.some((one) => one === path) ? saved.block.number : undefined;
    this.startedFrom = path;
    this.checkpoints = paths && new Checkpoints(paths, logger, storedBlock);
    this.#recovery = new Recovery(starts);
    this.#run = this.#runFrom(new Ledger(saved));
  }

  get phase(): Phase {
    return this.#phase;
  }

  get ledger(): Ledger {
    return this.#run.ledger;
  }

  /** Undefined once it has caught up, and before the node has answered. */
  get progress(): SyncProgress | undefined {
    if (hasCaughtUp(this.#phase) || this.#targetBlock === undefined) return undefined;
    return this.#run.meter.toward(this.#targetBlock);
  }

  /** Takes steps until the task is done or gives up, or the signal ends it. */
  async run(task: Task): Promise<void> {
    const { signal } = this.#setUp;
    for (;;) {
      const begunAt = performance.now();
      const result = await this.#tryStep(task);
      const waitMs = task.after(result, performance.now() - begunAt);
      if (waitMs === 'done') return;
      if (result.kind === 'failed') this.#recover(result.error, result.remedy);
      await sleep(Math.max(0, waitMs), undefined, { signal });
    }
  }

  /** For a loss that was found beside the steps. The next one fails with it. */
  report(loss: LostLog): void {
    this.#reportedLoss = loss;
  }

  async #tryStep(task: Task): Promise<StepResult> {
    const before = this.ledger.block.number;
    try {
      return await this.#step(task);
    } catch (thrown) {
      this.#setUp.signal.throwIfAborted();
      const error = thrown as Error;
      const remedy = this.#recovery.remedyFor(error, this.#phase);
      return { kind: 'failed', error, remedy, hasAdvanced: this.ledger.block.number > before };
    }
  }

  async #step(task: Task): Promise<StepResult> {
    const loss = this.#reportedLoss;
    this.#reportedLoss = undefined;
    if (loss) throw loss;

    if (this.#phase.name === 'connecting') {
      await checkNode(this.eth, this.#options);
      this.#phase = this.#phase.next;
    }
    const begunAt = performance.now();
    if (!(await this.#goTo(task.block))) return { kind: 'missed' };
    await this.#checkLedger();
    if (!hasCaughtUp(this.#phase) && performance.now() - begunAt < FRESH_MS) {
      this.#phase = { name: 'caught up' };
    }
    await task.publish?.(this.ledger);
    const isFirst = this.#phase.name === 'caught up';
    if (isFirst) this.#phase = { name: 'following' };
    return { kind: 'arrived', isFirst };
  }

  /** True if the ledger is then at that block, or at the newest if none is given. */
  async #goTo(block: number | undefined): Promise<boolean> {
    const { ledger, history } = this.#run;
    const newest = await this.eth.header('latest');
    this.newestBlock = Math.max(newest.number, ledger.block.number);
    if (block !== undefined && block > newest.number) {
      throw new WrongSetUp(`--block ${block} lies past the node's newest, ${newest.number}`);
    }
    const target = block === undefined ? newest : await this.eth.header(block);
    this.#targetBlock = target.number;
    // The last step may have failed between two ranges.
    await history.identifyBlock();
    await this.#head.follow(ledger, target, newest, (event) => this.#apply(event));
    this.#leaveNodeIfStalled();
    if (ledger.block.hash !== target.hash) return false;
    this.newestBlock = newest.number;
    return true;
  }

  async #apply(event: HeadEvent): Promise<void> {
    const { ledger, history } = this.#run;
    switch (event.kind) {
      case 'block':
        ledger.addBlock(event.header, event.logs);
        return this.#noteProgress(event.logs.length);
      case 'reorg': {
        const facts = { from: ledger.block.number, to: event.ancestor };
        ledger.goBackTo(event.ancestor);
        this.reorgs++;
        return this.#setUp.logger.info(facts, 'undid blocks for a reorg');
      }
      case 'finalize':
        return ledger.finalize(event.block);
      case 'gap':
        return history.readTo(event.to, (logs) => {
          this.#noteProgress(logs);
          return this.#checkpointOnTheWay();
        });
      case 'unchanged':
        return ledger.identify(event.header);
    }
  }

  /** What must be held against the Hub's state before a block is published. */
  async #checkLedger(): Promise<void> {
    await this.audit.settleDoubts(this.ledger, DOUBT.grave);
    if (!hasCaughtUp(this.#phase) || this.#recovery.isUnderWay) {
      await this.audit.checkComplete(this.ledger);
    }
    this.errors.clear();
    this.#recovery.reset();
  }

  #recover(error: Error, remedy: Remedy): void {
    const { node, undoesRecentBlocks, start } = remedy;
    this.errors.note(error, isFault(error) ? 'warn' : 'error');
    if (error instanceof DeepReorg) this.reorgs++;
    if (node === 'forget refusals') this.eth.limits.forgetRefusals();
    if (node === 'distrust') {
      this.eth.limits.noteShortReply();
      this.eth.client.switchNode();
    }
    if (undoesRecentBlocks) this.ledger.undoRecentBlocks();
    if (start) this.#restart(start);
    this.#phase = phaseAfter(remedy, this.#phase, error);
  }

  #restart({ saved, path }: Start): void {
    const ledger = new Ledger(saved);
    ledger.undoRecentBlocks();
    this.#run = this.#runFrom(ledger);
    this.#setUp.logger.warn({ block: ledger.block.number, file: path }, 'reading the chain again');
  }

  #runFrom(ledger: Ledger): Run {
    const history = new History(this.eth, ledger, this.#options.requests);
    return { ledger, history, meter: new ProgressMeter(ledger.block.number) };
  }

  #noteProgress(logs: number): void {
    this.#movedAt = performance.now();
    this.#run.meter.note(this.ledger.block.number, logs);
    this.errors.clear();
  }

  #leaveNodeIfStalled(): void {
    if (performance.now() - this.#movedAt <= STALL_MS) return;
    this.#movedAt = performance.now();
    this.eth.client.switchNode();
  }

  async #checkpointOnTheWay(): Promise<void> {
    const { checkpoints, ledger } = this;
    const intervalMs = Math.min(this.#setUp.checkpointMs, LONGEST_BETWEEN_SYNC_CHECKPOINTS_MS);
    // While reading again, what is stored is kept until we have something better.
    if (!checkpoints?.isDue(ledger.block, intervalMs) || !checkpoints.isBehind(ledger.block))
      return;
    await this.#run.history.identifyBlock();
    checkpoints.store(ledger.save());
  }
}

// The follower's task in `pathfinder sync`: read the chain once, up to a block.
import type { Logger } from '../core/logger.js';
import type { SavedLedger } from '../models/ledger/saved-ledger.js';
import { WrongSetUp } from './errors.js';
import { Follower, type StepResult, type Task } from './follower.js';
import { DOUBT } from './ledger/doubts.js';
import { checkEveryNode } from './node/checks.js';
import type { ChainOptions } from './options.js';
import type { SyncProgress } from './progress.js';

const REPORT_MS = 200;
const CHECKPOINT_MS = 60_000;
/** Steps in a row that get no further, each of which has retried its requests already. */
const MOST_VAIN_STEPS = 3;
/** For a node that is a little behind the file, or a chain that changed meanwhile. */
const [MOST_NEAR_MISSES, NEAR_MISS_MS] = [30, 500];

export interface SyncJob {
  /** Left out, the newest. */
  readonly block?: number;
  /** Networks to go on from. The newest is used. */
  readonly files: string[];
  /** Where to keep the work done so far, in case it is cut short. */
  readonly partial: string;
  readonly logger: Logger;
  readonly onProgress: (progress: SyncProgress) => void;
}

export async function syncLedger(options: ChainOptions, job: SyncJob): Promise<SavedLedger> {
  const { block, files, logger, onProgress } = job;
  const stopper = new AbortController();
  const follower = new Follower(options, {
    logger,
    signal: stopper.signal,
    files,
    checkpoints: { newest: job.partial },
    checkpointMs: CHECKPOINT_MS,
  });
  if (block !== undefined) goBackTo(block, follower);
  const reporter = setInterval(() => follower.progress && onProgress(follower.progress), REPORT_MS);
  try {
    await checkEveryNode(follower.eth, options);
    await follower.run(new ReachBlock(follower, block));
    await follower.audit.settleDoubts(follower.ledger, DOUBT.mild);
    await follower.audit.round(follower.ledger);
    return follower.ledger.save();
  } finally {
    clearInterval(reporter);
    stopper.abort();
    await follower.checkpoints?.settled();
  }
}

function goBackTo(block: number, { ledger, startedFrom }: Follower): void {
  const { number } = ledger.block;
  ledger.goBackTo(block);
  if (ledger.block.number <= block && (startedFrom !== undefined || number < block)) return;
  throw new WrongSetUp(
    startedFrom === undefined
      ? `--block ${block} lies before the Hub's first block`
      : `${startedFrom} is at block ${number}, past --block ${block}. Name a new file`,
  );
}

/** Ends at the block, or when the steps lead nowhere. */
class ReachBlock implements Task {
  readonly block: number | undefined;
  readonly #follower: Follower;
  #arrivals = 0;
  #nearMisses = 0;
  #vainSteps = 0;

  constructor(follower: Follower, block: number | undefined) {
    this.#follower = follower;
    this.block = block;
  }

  after(result: StepResult): number | 'done' {
    switch (result.kind) {
      case 'arrived':
        // After a long way the head has moved on, and is worth one more step.
        return result.isFirst || ++this.#arrivals > 1 ? 'done' : 0;
      case 'missed':
        if (++this.#nearMisses < MOST_NEAR_MISSES) return NEAR_MISS_MS;
        throw new Error(
          `the node has not come as far as block ${this.#follower.ledger.block.number}`,
        );
      case 'failed': {
        const { error, remedy, hasAdvanced } = result;
        this.#vainSteps = hasAdvanced || remedy.sync === 'goes on' ? 0 : this.#vainSteps + 1;
        if (remedy.sync === 'gives up' || this.#vainSteps === MOST_VAIN_STEPS) throw error;
        return remedy.waitMs;
      }
    }
  }
}

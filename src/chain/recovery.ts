// What a follower does about a step that has failed. By then, each request has had its own retries.
import { DeepReorg, HistoryMissing, LostLog } from './errors.js';
import { isFault } from './node/faults.js';
import { doubtIn, type Phase, type ReadingPhase } from './phase.js';
import { oldestBlockOf, type Start, type Starts } from './storage/starts.js';

const RETRY_MS = 1000;
const [FIRST_REST_MS, LONGEST_REST_MS] = [1000, 600_000];
/** A node that always fails is kept busy for a fifth of the time at most. */
const REST_PER_WORK = 4;
/** One reorg is met once in the ledger, and again in each of up to three stored starts. */
const MOST_DEEP_REORGS = 4;

export interface Remedy {
  /** To distrust the node is to question its replies more, and to turn to the next URL. */
  readonly node?: 'distrust' | 'forget refusals';
  readonly undoesRecentBlocks?: boolean;
  /** It takes the ledger's place. */
  readonly start?: Start;
  /** Left out, the phase stays, and a server that was ready stays so. */
  readonly phase?: 'reading again' | 'resuming';
  readonly waitMs: number;
  /** A server never gives up, but `pathfinder sync` must end. */
  readonly sync: 'goes on' | 'tries a few times' | 'gives up';
}

// The proof of a lost log may come long after the loss, so each time that it returns we go further back.
const REMEDIES = {
  nodeFault: () => ({ node: 'forget refusals', waitMs: RETRY_MS, sync: 'tries a few times' }),
  lostLog: () => ({ node: 'distrust', waitMs: 0, sync: 'goes on' }),
  lostLogAgain: () => ({ node: 'distrust', undoesRecentBlocks: true, waitMs: 0, sync: 'goes on' }),
  lostLogYetAgain: (earlier: Start) => ({
    node: 'distrust',
    start: earlier,
    phase: 'reading again',
    waitMs: 0,
    sync: 'goes on',
  }),
  lostLogFromEveryStart: (restMs: number) => ({
    node: 'distrust',
    phase: 'reading again',
    waitMs: restMs,
    sync: 'gives up',
  }),
  deepReorg: (earlier: Start) => ({
    start: earlier,
    phase: 'reading again',
    waitMs: 0,
    sync: 'goes on',
  }),
  tooManyDeepReorgs: (earlier: Start, restMs: number) => ({
    start: earlier,
    phase: 'reading again',
    waitMs: restMs,
    sync: 'gives up',
  }),
  noHistoryToReadAgain: (newest: Start | undefined, restMs: number) => ({
    start: newest,
    phase: 'resuming',
    waitMs: restMs,
    sync: 'gives up',
  }),
  anythingElse: () => ({ waitMs: RETRY_MS, sync: 'gives up' }),
} satisfies Record<string, (...facts: never[]) => Remedy>;

/** How often a fault has come, and when it first did. */
interface Repeats {
  count: number;
  readonly since: number;
}

/** Picks the remedy, by what has failed since the ledger last caught up. */
export class Recovery {
  readonly #starts: Starts;
  /** By proof. The next start must lie before `oldestBlockRead`. */
  readonly #losses = new Map<string, Repeats & { oldestBlockRead: number }>();
  #deepReorgs: Repeats | undefined;
  #rests = 0;

  constructor(starts: Starts) {
    this.#starts = starts;
  }

  get isUnderWay(): boolean {
    return this.#losses.size + this.#rests > 0;
  }

  remedyFor(error: Error, phase: Phase): Remedy {
    if (error instanceof LostLog) return this.#remedyForLoss(error);
    if (error instanceof DeepReorg) return this.#remedyForDeepReorg(error);
    if (error instanceof HistoryMissing && phase.name === 'reading again') {
      return REMEDIES.noHistoryToReadAgain(this.#starts.before(Infinity), this.#rest());
    }
    return isFault(error) ? REMEDIES.nodeFault() : REMEDIES.anythingElse();
  }

  /** The ledger has caught up with no proof against it. */
  reset(): void {
    this.#forgetFaults();
    this.#rests = 0;
  }

  #remedyForLoss({ proof, block }: LostLog): Remedy {
    const loss = this.#losses.get(proof) ?? {
      count: 0,
      since: performance.now(),
      oldestBlockRead: block,
    };
    this.#losses.set(proof, loss);
    loss.count++;
    if (loss.count === 1) return REMEDIES.lostLog();
    if (loss.count === 2) return REMEDIES.lostLogAgain();
    const earlier = this.#starts.before(loss.oldestBlockRead);
    if (!earlier) return REMEDIES.lostLogFromEveryStart(this.#rest(loss.since));
    loss.oldestBlockRead = oldestBlockOf(earlier.saved);
    return REMEDIES.lostLogYetAgain(earlier);
  }

  #remedyForDeepReorg({ block }: DeepReorg): Remedy {
    const reorgs = (this.#deepReorgs ??= { count: 0, since: performance.now() });
    reorgs.count++;
    const earlier = this.#starts.before(block) ?? this.#starts.origin();
    if (reorgs.count <= MOST_DEEP_REORGS) return REMEDIES.deepReorg(earlier);
    return REMEDIES.tooManyDeepReorgs(earlier, this.#rest(reorgs.since));
  }

  /** Gives its length, which grows each time. After a rest, everything is tried again. */
  #rest(workingSince = performance.now()): number {
    this.#forgetFaults();
    const ms = Math.min(LONGEST_REST_MS, FIRST_REST_MS * 2 ** this.#rests++);
    return Math.max(ms, REST_PER_WORK * (performance.now() - workingSince));
  }

  #forgetFaults(): void {
    this.#losses.clear();
    this.#deepReorgs = undefined;
  }
}

export function phaseAfter({ phase: name, start }: Remedy, before: Phase, error: Error): Phase {
  if (name === undefined) return before;
  // Missing history casts no doubt of its own.
  const doubt = (name === 'resuming' ? doubtIn(before) : undefined) ?? error.message;
  const next: ReadingPhase = { name, doubt };
  // What looks like a deep reorg may be a node of another chain.
  return start ? { name: 'connecting', next } : next;
}

// What a follower does about a step that has failed. By then, each request has had its own retries.
import { DeepReorg, HistoryMissing, LostLog } from './errors.js';
import { isFault } from './node/faults.js';
import { doubtIn, type Phase, type Reading } from './phase.js';
import { oldestBlockOf, type Start, type Starts } from './storage/starts.js';

const RETRY_MS = 1000;
const [FIRST_REST_MS, LONGEST_REST_MS] = [1000, 600_000];
/** A node that always fails is kept busy for a fifth of the time at most. */
const REST_PER_WORK = 4;

interface Action {
  /** To distrust the node is to question its replies more, and to turn to the next URL. */
  readonly node?: 'distrust' | 'forget refusals';
  /** Left out, reading goes on from the ledger's block. */
  readonly readFrom?: 'oldest recent block' | 'earlier start' | 'newest start';
  /** Left out, the phase stays, and a server that was ready stays so. */
  readonly phase?: 'reading again' | 'resuming';
  /** A rest is longer each time. */
  readonly wait?: 'briefly' | 'rest';
  /** A server never gives up, but `pathfinder sync` must end. */
  readonly sync: 'goes on' | 'tries a few times' | 'gives up';
}

// The proof of a lost log may come long after the loss, so each time that it returns we go further back.
const ACTIONS = {
  'node fault': { node: 'forget refusals', wait: 'briefly', sync: 'tries a few times' },
  'lost log, first time': { node: 'distrust', sync: 'goes on' },
  'lost log, second time': { node: 'distrust', readFrom: 'oldest recent block', sync: 'goes on' },
  'lost log, yet again': {
    node: 'distrust',
    readFrom: 'earlier start',
    phase: 'reading again',
    sync: 'goes on',
  },
  'lost log, from every start': {
    node: 'distrust',
    phase: 'reading again',
    wait: 'rest',
    sync: 'gives up',
  },
  'deep reorg': { readFrom: 'earlier start', phase: 'reading again', sync: 'goes on' },
  'no history to read again': {
    readFrom: 'newest start',
    phase: 'resuming',
    wait: 'rest',
    sync: 'gives up',
  },
  'anything else': { wait: 'briefly', sync: 'gives up' },
} satisfies Record<string, Action>;

interface Diagnosis {
  readonly fault: keyof typeof ACTIONS;
  /** The newest start from before the fault. */
  readonly earlierStart?: Start;
  /** When the work began that this fault has made vain. */
  readonly since?: number;
}

/** An action, worked out for one failure. */
export interface Remedy extends Pick<Action, 'node' | 'sync'> {
  readonly readFrom?: 'oldest recent block' | Start;
  readonly phase: Phase;
  readonly waitMs: number;
}

export class Recovery {
  readonly #starts: Starts;
  /** By proof: how often it has come, and the oldest block read again for it. */
  readonly #losses = new Map<string, { count: number; readFrom: number; since: number }>();
  #rests = 0;

  constructor(starts: Starts) {
    this.#starts = starts;
  }

  get isUnderWay(): boolean {
    return this.#losses.size + this.#rests > 0;
  }

  remedyFor(error: Error, phase: Phase): Remedy {
    const { fault, earlierStart, since } = this.#diagnose(error, phase);
    const action: Action = ACTIONS[fault];
    const readFrom = this.#placeFor(action, earlierStart);
    return {
      node: action.node,
      sync: action.sync,
      readFrom,
      phase: phaseAfter(action, phase, error),
      waitMs: this.#waitFor(action, since),
    };
  }

  /** The ledger has caught up with no proof against it. */
  reset(): void {
    this.#losses.clear();
    this.#rests = 0;
  }

  #diagnose(error: Error, phase: Phase): Diagnosis {
    if (error instanceof LostLog) return this.#diagnoseLoss(error);
    if (error instanceof DeepReorg) {
      return { fault: 'deep reorg', earlierStart: this.#starts.before(error.block) };
    }
    if (error instanceof HistoryMissing && phase.name === 'reading again') {
      return { fault: 'no history to read again' };
    }
    return { fault: isFault(error) ? 'node fault' : 'anything else' };
  }

  #diagnoseLoss({ proof, block }: LostLog): Diagnosis {
    const loss = this.#losses.get(proof) ?? { count: 0, readFrom: block, since: performance.now() };
    this.#losses.set(proof, loss);
    loss.count++;
    if (loss.count === 1) return { fault: 'lost log, first time' };
    if (loss.count === 2) return { fault: 'lost log, second time' };
    const earlierStart = this.#starts.before(loss.readFrom);
    if (!earlierStart) return { fault: 'lost log, from every start', since: loss.since };
    loss.readFrom = oldestBlockOf(earlierStart.saved);
    return { fault: 'lost log, yet again', earlierStart };
  }

  #placeFor({ readFrom }: Action, earlierStart: Start | undefined): Remedy['readFrom'] {
    if (readFrom === 'earlier start') return earlierStart ?? this.#starts.origin();
    return readFrom === 'newest start' ? this.#starts.before(Infinity) : readFrom;
  }

  /** After a rest, everything is tried again. */
  #waitFor({ wait }: Action, workingSince = performance.now()): number {
    if (wait !== 'rest') return wait === 'briefly' ? RETRY_MS : 0;
    this.#losses.clear();
    const ms = Math.min(LONGEST_REST_MS, FIRST_REST_MS * 2 ** this.#rests++);
    return Math.max(ms, REST_PER_WORK * (performance.now() - workingSince));
  }
}

function phaseAfter({ phase: name, readFrom }: Action, before: Phase, error: Error): Phase {
  if (name === undefined) return before;
  // Missing history casts no doubt of its own.
  const doubt = (name === 'resuming' ? doubtIn(before) : undefined) ?? error.message;
  const next: Reading = { name, doubt };
  // What looks like a deep reorg may be a node of another chain.
  return readFrom ? { name: 'connecting', next } : next;
}

import type { Draft } from './draft.js';
import type { Goal, Payment } from './payment.js';
import type { Progress } from './progress.js';

/** In the route search's operations. Nearly every first route is found in a tenth of this. */
const WORK_BEFORE_DOUBT = 200_000;

/** Finds single routes, and finds out early when there is none at all. */
export class FirstRoute {
  readonly #draft: Draft;
  readonly #goal: Goal;
  readonly #progress: Progress;
  #connection: 'untested' | 'found' | 'ruled out' = 'untested';

  constructor(draft: Draft, goal: Goal, progress: Progress) {
    this.#draft = draft;
    this.#goal = goal;
    this.#progress = progress;
    const { network, ends } = draft.problem;
    if (network.rulesOutRoute?.(...ends)) this.#connection = 'ruled out';
  }

  /** Also true if the test for a connection was interrupted. */
  get isRuledOut(): boolean {
    return this.#connection === 'ruled out';
  }

  /** A shortest route that can carry `least`, with as much of the goal's value as it takes. */
  find(least: bigint): Payment | undefined {
    return this.#draftRoute(least) ? this.#draft.toPayment(this.#progress) : undefined;
  }

  #draftRoute(least: bigint): boolean {
    if (this.#connection === 'untested') {
      const doubtFrom = this.#draft.work + WORK_BEFORE_DOUBT;
      if (this.#search(least, doubtFrom)) return true;
      if (this.#draft.work <= doubtFrom) return false;
      this.#connection = this.#isConnected() ? 'found' : 'ruled out';
    }
    return this.#connection === 'found' && this.#search(least, Infinity);
  }

  #search(least: bigint, workLimit: number): boolean {
    const draft = this.#draft;
    const { value, maxSteps, maxHops } = this.#goal;
    draft.clear();
    const query = {
      aim: { carries: least },
      maxNewSteps: Math.min(maxSteps, maxHops),
      maxHops: Infinity,
      shouldStop: (): boolean => this.#progress.shouldStop() || draft.work > workLimit,
    };
    // A search that was cut short may hold a route that is not a shortest one.
    return draft.addRoute(query, value) && draft.work <= workLimit;
  }

  /** Dinic's search rules out every route several times faster than a search by cost. */
  #isConnected(): boolean {
    this.#draft.clear();
    this.#draft.augment(1n, { shouldStop: this.#progress.shouldStop });
    return this.#draft.value > 0n;
  }
}

// How many steps would a payment need that a step limit holds back? The number is only named once a
// request with that very limit has been planned, and has brought the whole value.
import type { Draft } from './draft.js';
import type { Goal, Payment } from './payment.js';
import { Planner } from './planner.js';
import type { Progress } from './progress.js';

// Each trial costs as much as a request.
const MOST_DOUBLINGS = 7;
const MOST_HALVINGS = 4;

/** A limit under which `goal` gets all that it gets with none. Undefined if none was found in time. */
export function stepsNeeded(draft: Draft, goal: Goal, progress: Progress): number | undefined {
  const plan = (maxSteps: number, prune: boolean): Payment => {
    const trial = progress.aside();
    new Planner(draft, { ...goal, maxSteps, prune }, trial).run();
    return trial.best;
  };
  const plain = plan(Infinity, false);
  if (plain.value <= progress.best.value) return undefined;
  const suffices = (maxSteps: number): boolean => plan(maxSteps, false).value >= plain.value;

  // A search for quanta or short routes can need more steps on its way than its answer has.
  let [tooFew, enough] = [goal.maxSteps, Math.max(goal.maxSteps + 1, plain.steps.length)];
  for (let doublings = 0; !suffices(enough); doublings++) {
    if (doublings === MOST_DOUBLINGS || progress.shouldStop()) return undefined;
    [tooFew, enough] = [enough, 2 * enough];
  }
  // `prune` mostly finds the fewest steps, so its number is tried first.
  let guess = Math.max(tooFew + 1, plan(Infinity, true).steps.length);
  tooFew = guess - 1;
  for (let halvings = 0; halvings < MOST_HALVINGS && guess < enough; halvings++) {
    if (suffices(guess)) enough = guess;
    else tooFew = guess;
    guess = Math.ceil((tooFew + enough) / 2);
  }
  return progress.shouldStop() ? undefined : enough;
}

// Puts steps in an order that every model accepts: each party receives everything before it sends
// anything, with its largest step last. That needs a flow without cycles, and the search that
// cancels them, run back from the receivers, also finds the order.
import { type CancellationCheck, NEVER_CANCELLED } from '../core/cancellation.js';
import { cancelCycles } from '../flow/cancel-cycles.js';
import { type Step, largestFirst } from './payment.js';

/** Lowers the values of steps that form cycles. */
export function orderSteps(
  steps: readonly Step[],
  checkCancelled: CancellationCheck = NEVER_CANCELLED,
): Step[] {
  const nodes = new Map<number, number>();
  const nodeOf = (party: number): number => {
    checkCancelled();
    return nodes.get(party) ?? nodes.set(party, nodes.size).size - 1;
  };
  const [tail, head] = [steps.map(({ to }) => nodeOf(to)), steps.map(({ from }) => nodeOf(from))];
  const amounts = steps.map(({ value }) => value);
  const receivers = cancelCycles(
    { nodeCount: nodes.size, tail, head, amounts },
    steps.map((_, at) => at),
  );

  const incoming = Array.from({ length: nodes.size }, (): Step[] => []);
  steps.forEach((step, at) => {
    step.value = amounts[at];
    if (step.value > 0n) incoming[tail[at]].push(step);
  });
  const ordered: Step[] = [];
  for (const receiver of receivers) {
    checkCancelled();
    const arriving = incoming[receiver];
    if (arriving.length > 1) arriving.sort((left, right) => largestFirst(right.value, left.value));
    for (const step of arriving) ordered.push(step);
  }
  return ordered;
}

// Makes a payment smaller by splitting it into routes from payer to payee and keeping some of them.
// Lowering steps never breaks a model's rules, so the part is payable if the whole was.
import { minAmount } from '../core/amount.js';
import { type CancellationCheck, NEVER_CANCELLED } from '../core/cancellation.js';
import { append } from '../core/maps.js';
import { orderSteps } from './order.js';
import { type Limits, NO_PAYMENT, type Payment, type Step, largestFirst } from './payment.js';

/** An amount that has come along one route, of which `step` is the latest. */
interface Parcel {
  readonly amount: bigint;
  readonly hops: number;
  readonly step?: Step;
  readonly before?: Parcel;
}

interface FitOptions {
  readonly allowances?: ReadonlyMap<Step, bigint>;
  readonly checkCancelled?: CancellationCheck;
}

/**
 * As much of the payment as fits the limits, up to `value`, with some steps held to `allowances`. `value`
 * only decides where to stop, so every amount up to the most that fits is reached exactly.
 */
export function fitPayment(
  payment: Payment,
  value: bigint,
  { maxSteps, maxHops }: Limits,
  { allowances, checkCancelled = NEVER_CANCELLED }: FitOptions = {},
): Payment {
  const { steps } = payment;
  if (steps.length === 0) return NO_PAYMENT;
  const isWithinCounts = steps.length <= maxSteps && payment.value <= value;
  if (isWithinCounts && steps.length <= maxHops && !allowances?.size) return payment;

  const routes = splitIntoRoutes(payment, maxHops < steps.length, checkCancelled)
    .filter(({ hops }) => hops <= maxHops)
    .sort((left, right) => largestFirst(left.amount, right.amount));
  const kept = new Map<Step, bigint>();
  let total = 0n;
  let isFull = false;
  for (const route of routes) {
    checkCancelled(route.hops);
    const path = stepsOf(route);
    const newSteps = path.filter((step) => !kept.has(step)).length;
    // A thinner route that would still fit is left out too, or a lower limit might get more.
    isFull ||= kept.size + newSteps > maxSteps;
    if (isFull && newSteps > 0) continue;
    let amount = minAmount(route.amount, value - total);
    for (const step of path) {
      const allowance = allowances?.get(step);
      if (allowance !== undefined) amount = minAmount(amount, allowance - (kept.get(step) ?? 0n));
    }
    if (amount === 0n) continue;
    for (const step of path) kept.set(step, (kept.get(step) ?? 0n) + amount);
    if ((total += amount) === value) break;
  }
  const lowered = Array.from(kept, ([step, amount]) => ({ ...step, value: amount }));
  return { value: total, steps: orderSteps(lowered, checkCancelled) };
}

/**
 * Passes parcels through the accounts in order, large with large. To keep routes short, it sends
 * the parcels that have come furthest along the steps that have least far to go.
 */
function splitIntoRoutes(
  { value, steps }: Payment,
  keepShort: boolean,
  checkCancelled: CancellationCheck,
): Parcel[] {
  const outgoing = new Map<number, Step[]>();
  const hopsToGo = new Map<number, number>();
  for (const step of steps.toReversed()) {
    checkCancelled();
    append(outgoing, step.from, step);
    const hops = keepShort ? 1 + (hopsToGo.get(step.to) ?? 0) : 0;
    hopsToGo.set(step.from, Math.max(hops, hopsToGo.get(step.from) ?? 0));
  }
  const toGo = (step: Step): number => hopsToGo.get(step.to) ?? 0;

  const arrived = new Map<number, Parcel[]>([[steps[0].from, [{ amount: value, hops: 0 }]]]);
  for (const { from } of steps) {
    const exits = outgoing.get(from);
    if (!exits) continue;
    outgoing.delete(from);
    exits.sort((left, right) => toGo(left) - toGo(right) || largestFirst(left.value, right.value));
    const parcels = (arrived.get(from) ?? []).sort(
      (left, right) =>
        (keepShort ? right.hops - left.hops : 0) || largestFirst(left.amount, right.amount),
    );
    let exit = 0;
    let room = exits[0].value;
    for (const before of parcels) {
      for (let rest = before.amount; rest > 0n;) {
        checkCancelled();
        if (room === 0n) room = exits[++exit].value;
        const amount = minAmount(rest, room);
        const step = exits[exit];
        append(arrived, step.to, { amount, hops: before.hops + 1, step, before });
        rest -= amount;
        room -= amount;
      }
    }
  }
  return arrived.get(steps[steps.length - 1].to) ?? [];
}

function stepsOf(route: Parcel): Step[] {
  const steps: Step[] = [];
  for (let parcel: Parcel | undefined = route; parcel?.step; parcel = parcel.before) {
    steps.push(parcel.step);
  }
  return steps;
}

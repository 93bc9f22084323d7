// What every model's replay of an answer has in common.
import { PathfinderError } from '../../core/errors.js';
import { addTo } from '../../core/maps.js';
import type { Payment } from '../../payment/payment.js';

/** The payer gives the value, the payee gets it, and everyone else ends even. */
export function checkNetting({ value, steps }: Payment, payer: number, payee: number): void {
  const surplus = new Map([[payer, value]]);
  addTo(surplus, payee, -value);
  steps.forEach((step, index) => {
    if (step.value <= 0n) failCheck(`step ${index} is empty`);
    addTo(surplus, step.from, -step.value);
    addTo(surplus, step.to, step.value);
  });
  for (const amount of surplus.values()) if (amount !== 0n) failCheck('the steps do not add up');
}

export function failCheck(reason: string): never {
  throw new PathfinderError('INTERNAL', `the answer failed its check: ${reason}`);
}

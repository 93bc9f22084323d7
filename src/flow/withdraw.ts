import { SINK_SIDE, SOURCE_SIDE, type Side, opposite } from './network.js';
import type { Residual } from './residual.js';

/** Comparing all arcs of a busy node for every path would take quadratic time. */
const MOST_COMPARED = 32;

/**
 * Lowers the flow on a slot by `amount`, taking it off whole paths, thin ones first, so that the
 * flow stays valid. Returns what the flow's value lost: less than `amount` if a cycle gave some.
 */
export function withdraw(
  residual: Residual,
  slot: number,
  amount: bigint,
  ends: readonly [source: number, sink: number],
): bigint {
  const goal = residual.flowOf(slot) - amount;
  let lost = 0n;
  while (residual.flowOf(slot) > goal) {
    const { slots, isCycle } = followFlow(residual, slot, ends);
    const most = slots.includes(slot) ? residual.flowOf(slot) - goal : residual.flowOf(slots[0]);
    const taken = residual.pushAlong(
      slots.map((step) => 2 * step + 1),
      most,
    );
    if (!isCycle) lost += taken;
  }
  return lost;
}

/** A path from source to sink through `start`, or the first cycle met on the way. */
function followFlow(
  residual: Residual,
  start: number,
  ends: readonly [number, number],
): { slots: number[]; isCycle: boolean } {
  const slots = [start];
  for (const side of [SOURCE_SIDE, SINK_SIDE] as const) {
    // The walk so far is turned round, to be extended at its other end.
    slots.reverse();
    const leftAt = new Map<number, number>();
    slots.forEach((slot, at) => leftAt.set(residual.endOf(slot, opposite(side)), at));
    for (let node = residual.endOf(start, side); node !== ends[side];) {
      const loopStart = leftAt.get(node);
      if (loopStart !== undefined) return { slots: slots.slice(loopStart), isCycle: true };
      const slot = thinnestSlot(residual, node, side);
      leftAt.set(node, slots.push(slot) - 1);
      node = residual.endOf(slot, side);
    }
  }
  return { slots, isCycle: false };
}

function thinnestSlot(residual: Residual, node: number, side: Side): number {
  let thinnest = 0;
  let slot = residual.firstSlotAt(node, side);
  for (let seen = 0; slot !== 0 && seen < MOST_COMPARED; slot = residual.nextSlot(slot, side)) {
    if (!residual.carriesFlow(slot)) continue;
    seen++;
    if (thinnest === 0 || residual.flowOf(slot) < residual.flowOf(thinnest)) thinnest = slot;
  }
  return thinnest;
}

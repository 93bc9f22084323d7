/** What a route's width is divided by, given the new steps that it needs. It never falls as they grow. */
export type Pricing = (newSteps: number) => number;

/** A route that needs no new step is nearly always taken first. */
export const PER_STEP: Pricing = (steps) => Math.max(steps, 0.1);
/** Favours a long wide route, whose steps later routes can share. */
export const SOFTLY_PER_STEP: Pricing = (steps) => Math.sqrt(PER_STEP(steps));
export const WIDTH_ALONE: Pricing = () => 1;

const USUAL_NEW_STEPS = 3;

/** The score of a route of the usual length that gains this much for each step. */
export function scoreLike(gainPerStep: number, priceOf: Pricing): number {
  return (gainPerStep * USUAL_NEW_STEPS) / priceOf(USUAL_NEW_STEPS);
}

import type { Pricing } from '../route/pricing.js';

/** A flow that moves take apart and build up again, on the whole network or on the subgraph. */
export interface Workspace {
  readonly steps: number;
  /** Takes the flow off a random step, if there is one, and keeps routes off it until `liftBans`. */
  banStep(): void;
  liftBans(): void;
  /** Adds the best route. False if none is worth adding. */
  addRoute(maxNewSteps: number, priceOf: Pricing): boolean;
}

export interface Neighbourhood {
  readonly bans: number;
  readonly priceOf: Pricing;
  readonly maxSteps: number;
}

/** Drops some steps, and greedily adds routes that avoid them. */
export function ruinAndRecreate(workspace: Workspace, neighbourhood: Neighbourhood): void {
  const { bans, priceOf, maxSteps } = neighbourhood;
  const stepsLeft = (): number => Math.max(0, maxSteps - workspace.steps);
  for (let ban = 0; ban < bans; ban++) workspace.banStep();
  while (workspace.addRoute(stepsLeft(), priceOf));
  workspace.liftBans();
}

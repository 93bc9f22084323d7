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
  /** How many of the new routes must avoid the banned steps. All, unless given. */
  readonly detours?: number;
  readonly priceOf: Pricing;
  readonly maxSteps: number;
  /** The most new steps of any one route. */
  readonly maxRouteSteps?: number;
}

/** Drops some steps, and then adds the best route until none fits. */
export function ruinAndRecreate(workspace: Workspace, neighbourhood: Neighbourhood): void {
  const { bans, detours = Infinity, priceOf, maxSteps, maxRouteSteps = Infinity } = neighbourhood;
  const stepsLeft = (): number => Math.max(0, maxSteps - workspace.steps);
  const addRoute = (): boolean => workspace.addRoute(Math.min(stepsLeft(), maxRouteSteps), priceOf);
  for (let ban = 0; ban < bans; ban++) workspace.banStep();
  for (let routes = 1; addRoute(); routes++) if (routes === detours) workspace.liftBans();
  workspace.liftBans();
}

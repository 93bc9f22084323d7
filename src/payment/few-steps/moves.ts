// The moves of the search. docs/performance.md says what each buys, and what it must buy to stay.
import type { Side } from '../../flow/network.js';
import { PER_STEP, SOFTLY_PER_STEP } from '../route/pricing.js';
import { BLANK } from './candidate.js';
import { branchArcsOf } from './junctions.js';
import type { Move } from './move.js';
import { ruinAndRecreate } from './ruin-and-recreate.js';
import { TUNING } from './tuning.js';

// These read the whole network, and add what they find to the subgraph.

/** Ever shorter routes, each the best of its length, for limits that allow no more than one. */
export const SINGLE_ROUTES: Move = {
  name: 'single routes',
  run({ onNetwork, subgraph }, maxSteps) {
    for (let steps = maxSteps; steps > 0; steps = onNetwork.steps - 1) {
      onNetwork.load(BLANK);
      if (!onNetwork.addRoute(steps, SOFTLY_PER_STEP)) return;
      subgraph.add(onNetwork.draft.touchedArcs());
    }
  },
};

/** Ruin and recreate on the network. It keeps the arcs that it tried, and puts the draft back. */
export const REROUTE: Move = {
  name: 'reroute',
  run({ onNetwork, subgraph, random }, maxSteps) {
    const { draft } = onNetwork;
    const start = draft.save();
    const { trunkChance, mostBans, extraSteps } = TUNING.network;
    if (random.chance(trunkChance)) onNetwork.branchesAt = random.between(0, 2) as Side;
    const bans = 1 + random.between(0, mostBans);
    ruinAndRecreate(onNetwork, { bans, priceOf: SOFTLY_PER_STEP, maxSteps: maxSteps + extraSteps });
    subgraph.add(draft.touchedArcs());
    draft.restore(start);
  },
};

/** The next junction's branches, and a trunk that feeds them. */
export const JUNCTION: Move = {
  name: 'junction',
  run({ onNetwork, subgraph }) {
    const junction = onNetwork.nextJunction();
    if (!junction) return;
    const trunk = onNetwork.trunkOf(junction);
    if (trunk.length === 0) return;
    subgraph.add(branchArcsOf(junction));
    subgraph.addTrunk(trunk);
  },
};

/** The wide arcs between nodes that the subgraph has already. */
export const SHORTCUTS: Move = {
  name: 'shortcuts',
  run({ incumbents, subgraph }, maxSteps) {
    const usualGain = subgraph.widthOf(incumbents.usualGain(maxSteps));
    subgraph.addShortcuts(TUNING.shortcuts.leastWidth * usualGain);
  },
};

// These change the candidate on the subgraph.

/** Builds a candidate from nothing. */
export const CONSTRUCT: Move = {
  name: 'construct',
  run({ onSubgraph }, maxSteps) {
    onSubgraph.load(BLANK);
    ruinAndRecreate(onSubgraph, { bans: 0, priceOf: SOFTLY_PER_STEP, maxSteps });
  },
};

/** Ruin and recreate on the subgraph. */
export const DETOUR: Move = {
  name: 'detour',
  run({ onSubgraph, random }, maxSteps) {
    const bans = 1 + random.between(0, TUNING.subgraph.mostBans);
    const priceOf = random.chance(TUNING.subgraph.wideDetourChance) ? SOFTLY_PER_STEP : PER_STEP;
    ruinAndRecreate(onSubgraph, { bans, detours: 1, priceOf, maxSteps });
  },
};

/** Goes some steps past the limit, and then drops thin steps. */
export const OVERFILL: Move = {
  name: 'overfill',
  run({ onSubgraph, random }, maxSteps) {
    const extra = 1 + random.between(0, TUNING.subgraph.mostExtraSteps);
    ruinAndRecreate(onSubgraph, { bans: 0, priceOf: SOFTLY_PER_STEP, maxSteps: maxSteps + extra });
    onSubgraph.trimTo(maxSteps);
    ruinAndRecreate(onSubgraph, { bans: 0, priceOf: PER_STEP, maxSteps });
  },
};

/** Takes a junction's trunk with its branches, even past the limit, and then drops thin steps. */
export const GRAFT: Move = {
  name: 'graft',
  run({ onSubgraph, random }, maxSteps) {
    const { mostBans, mostExtraSteps } = TUNING.subgraph;
    const { trunks } = onSubgraph.candidate;
    const neighbourhood = {
      bans: random.between(0, mostBans + 1),
      priceOf: PER_STEP,
      maxSteps: maxSteps + random.between(0, mostExtraSteps + 1),
      maxRouteSteps: TUNING.junctions.branchSteps,
    };
    const trunk = trunks[random.between(0, trunks.length)];
    onSubgraph.offerFree(trunk, () => ruinAndRecreate(onSubgraph, neighbourhood));
    onSubgraph.trimTo(maxSteps);
    ruinAndRecreate(onSubgraph, { bans: 0, priceOf: PER_STEP, maxSteps });
  },
};

/** Spends the steps that an incumbent leaves. Most were only passed on the way to another limit. */
export const TOP_UP: Move = {
  name: 'top up',
  run({ onSubgraph, incumbents }, maxSteps) {
    onSubgraph.load(incumbents.within(maxSteps));
    ruinAndRecreate(onSubgraph, { bans: 0, priceOf: PER_STEP, maxSteps });
  },
};

export const MOVES = [
  SINGLE_ROUTES,
  REROUTE,
  JUNCTION,
  SHORTCUTS,
  CONSTRUCT,
  DETOUR,
  OVERFILL,
  GRAFT,
  TOP_UP,
];

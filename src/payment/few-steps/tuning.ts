// The numbers that trade the search's time against its value. `npm run bench:quality` judges a change.
//
// Work is in the route searches' operations, of which a million take some 20 ms. The *usual gain* is
// what each of an incumbent's last few steps has brought.

export const TUNING = {
  seed: 1,
  /** The steps over which the usual gain is taken. */
  recentSteps: 8,
  /** A search ends after so many passes in a row that found nothing, with work to spare. */
  mostIdlePasses: 2,

  growth: {
    workPerRoute: 500,
    /** A search that takes longer has to read much of the network, and so would the next one. */
    workPerSearch: 300_000,
  },

  ladder: {
    /** Above the last, a payment is only grown. */
    rungs: [10, 20, 30, 45, 64, 100],
    growthWork: 5_000_000,
    passes: 9,
    effort: { onNetwork: 17_000, onSubgraph: 25_000 },
    /** Lower rungs get their share of the effort. */
    fullEffortFrom: 20,
    /** A rung whose incumbent leaves this many steps unused is the last. */
    stepsToSpare: 12,
    /** Of the maximum flow. Where growing gave up, they are all that there is to choose from. */
    mostFlowArcs: 1000,
  },

  shorten: {
    rebuildWork: 1_500_000,
    pruneWork: 2_500_000,
    topUpRounds: 3,
    passes: 4,
    effort: { onNetwork: 20_000, onSubgraph: 40_000 },
    /** Larger payments would use a pass up before it had changed much. */
    mostSteps: 300,
    /** A pass tries this many step counts, just below the best so far. */
    stepRange: 2,
  },

  network: {
    workPerSearch: 30_000,
    reroutesPerPass: 2,
    /** With this share of its work left, the network is small, and one more reroute tries thin routes. */
    spareShare: 0.8,
    mostBans: 5,
    /** That a reroute begins with a route that could be a trunk. */
    trunkChance: 0.7,
    /** A reroute goes this far past the limit, to find the branches that make such a trunk pay. */
    extraSteps: 4,
    /** Routes that bring less than this share of the usual gain are not looked for. */
    leastGain: 0.8,
  },

  shortcuts: {
    /** As a share of the usual gain. */
    leastWidth: 0.7,
    /** Of one node's list. An arc that is left unread there is mostly found from its other end. */
    mostArcsRead: 1000,
  },

  junctions: {
    /** As a share of the usual gain. */
    leastBranch: 0.4,
    branchSteps: 2,
    usualTrunkSteps: 2.5,
    mostTrunkSteps: 4,
    mostArcsRead: 3000,
  },

  subgraph: {
    /** A candidate is accepted down to this many usual gains below the incumbent. */
    tolerance: 1,
    /** Routes that bring less than this share of the usual gain are not looked for. */
    leastGain: 0.15,
    mostBans: 2,
    /** The step to drop is the thinnest of so many, drawn at random. */
    drawsToBan: 2,
    drawsToFit: 16,
    /** That a detour favours width over few steps. */
    wideDetourChance: 0.5,
    overfillChance: 0.3,
    graftChance: 0.15,
    /** How far past the limit a move may go on its way. */
    mostExtraSteps: 8,
  },
} as const;

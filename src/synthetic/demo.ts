// The networks of `--demo`, and payments in them that are worth a look.
import { type Snapshot, buildSnapshot } from '../models/build-snapshot.js';
import { Graph } from '../models/graph.js';
import type { Settings } from '../models/model.js';
import { type Example, findExamples } from '../transfer/examples/finder.js';
import * as recipes from '../transfer/examples/recipes.js';
import { generateNetwork } from './v1.js';
import { generateV2Network } from './v2/network.js';

const ACCOUNTS = 2000;
const CRC = 100n;

const DEMOS = {
  v1: {
    generate: () => generateNetwork({ safes: ACCOUNTS, seed: 1 }),
    recipes: [recipes.toStranger(CRC), recipes.heldBackBy(30), recipes.maximum, recipes.noRoute],
  },
  v2: {
    generate: () => generateV2Network({ avatars: ACCOUNTS, seed: 1 }),
    recipes: [
      recipes.withMint(CRC),
      recipes.fromWrapper(CRC),
      recipes.swap(CRC),
      recipes.heldBackBy(10),
      recipes.noRoute,
    ],
  },
};

export interface Demo {
  readonly snapshot: Snapshot;
  /** The server prints the first when it starts. */
  readonly examples: readonly Example[];
}

export function createDemo(hub: keyof typeof DEMOS, settings: Settings): Demo {
  const snapshot = buildSnapshot(DEMOS[hub].generate(), settings);
  const search = { known: [], looksForMore: true };
  return { snapshot, examples: findExamples(new Graph(snapshot), search, {}, DEMOS[hub].recipes) };
}

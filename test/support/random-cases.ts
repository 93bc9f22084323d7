import type { Random } from '../../src/core/random.js';
import type { Transfer, TransferOptions, TransferRequest } from '../../src/index.js';
import { edgesWorld } from './worlds/edges.js';
import { editedV1World, v1World } from './worlds/v1.js';
import { v2World } from './worlds/v2.js';
import type { MakeWorld } from './worlds/world.js';

/** A new model is added here, and then meets every property test. */
export const MODELS: Record<string, MakeWorld> = {
  'an edge list': edgesWorld,
  v1: v1World,
  'v1 with edges set on it': editedV1World,
  v2: v2World,
};

/** A network of any model, and a way to ask it that holds every answer, early ones too, to its rules. */
export function randomCase(random: Random, makeWorld?: MakeWorld, size?: number) {
  const models = Object.values(MODELS);
  const world = (makeWorld ?? models[random.between(0, models.length)])(
    random,
    size ?? random.between(4, 14),
  );
  const [graph, base] = [world.load(), world.request()];
  return (more: Partial<TransferRequest> = {}, options: TransferOptions = {}) => {
    const request = { ...base, ...more };
    const judged = (transfer: Transfer) => (world.judge(request, transfer), transfer);
    const { onProgress: listener } = options;
    const onProgress: typeof listener = listener && ((early) => listener(judged(early)));
    return judged(graph.computeTransfer(request, { ...options, onProgress }));
  };
}

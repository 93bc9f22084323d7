// The kinds of node that the models build their networks from, and what a way through them costs.
import { StepCosts } from '../../payment/step-costs.js';

export const ACCOUNT = 0;
/** Joins all who give one token to all who take it, in far fewer arcs than there are such pairs. */
export const POOL = 1;
/** What one account can send of one token, where several arcs must share that. */
export const HOLDING = 2;
/** What one account can accept of one token, where several arcs must share that. */
export const LIMIT = 3;
/** A pool for only some holders of a token. */
export const SUBPOOL = 4;
/** Takes tokens on for an account by way of a third party, which makes two steps. */
export const RELAY = 5;

export function isPool(kind: number): boolean {
  return kind === POOL || kind === SUBPOOL;
}

export const STEP_COSTS = new StepCosts({
  shares: [0, 3, 2, 2, 3, 2],
  steps: [
    [ACCOUNT, POOL, 1],
    [HOLDING, POOL, 1],
    [HOLDING, SUBPOOL, 1],
    [POOL, ACCOUNT, 1],
    [POOL, LIMIT, 1],
    [SUBPOOL, LIMIT, 1],
    [HOLDING, ACCOUNT, 1],
    [HOLDING, LIMIT, 1],
    [POOL, RELAY, 2],
  ],
});

// Why not more? The minimum cut, in terms of accounts, and the steps that more would take.
import { MAX_AMOUNT } from '../core/amount.js';
import type { Case } from '../models/model.js';
import { ACCOUNT, isPool } from '../models/shared/node-kinds.js';
import type { Network } from '../network/network.js';
import type { Draft } from '../payment/draft.js';
import { fillToMaximum } from '../payment/maximum.js';
import { type Goal, type LimitedBy, largestFirst } from '../payment/payment.js';
import type { Progress } from '../payment/progress.js';
import { stepsNeeded } from '../payment/steps-needed.js';
import { explainNoRoute, whyNoRoute } from './no-route.js';
import type { Bottleneck, Transfer } from './types.js';

/** More would not be read. The rest are summed in one more entry. */
const MAX_BOTTLENECKS = 20;

type Explanation = Pick<
  Transfer,
  'networkMaximum' | 'bottlenecks' | 'stepsNeeded' | 'noRoute' | 'cause'
>;

/** For the answer in `progress.best`. What an interruption leaves unknown is left out. */
export function explain(
  opened: Case,
  draft: Draft,
  goal: Goal,
  limitedBy: LimitedBy,
  progress: Progress,
): Explanation {
  const cut = explainCut(opened, draft, progress);
  const steps = limitedBy === 'max_transfers' ? stepsNeeded(draft, goal, progress) : undefined;
  return steps === undefined ? cut : { ...cut, stepsNeeded: steps };
}

function explainCut(opened: Case, draft: Draft, progress: Progress): Explanation {
  fillToMaximum(draft, progress);
  if (progress.interruption) return {};
  const { flow, value } = draft;
  if (value === 0n) return explainNoRoute(whyNoRoute(opened));
  // Here it is uint256 that binds, not a cut.
  if (value === MAX_AMOUNT) return { networkMaximum: value, bottlenecks: [rest(0, value)] };

  const slots = cutSlots(draft).sort((a, b) => largestFirst(flow.flowOf(a), flow.flowOf(b)));
  const bottlenecks = slots
    .slice(0, MAX_BOTTLENECKS)
    .map((slot) =>
      describeArc(opened.network, flow.tailOf(slot), flow.headOf(slot), flow.flowOf(slot)),
    );
  if (slots.length > MAX_BOTTLENECKS) {
    const listed = bottlenecks.reduce((sum, { amount }) => sum + amount, 0n);
    bottlenecks.push(rest(slots.length - MAX_BOTTLENECKS, value - listed));
  }
  return { networkMaximum: value, bottlenecks };
}

/** The arcs with flow that leave the closed side. None enters it, so they add up to the flow. */
function cutSlots(draft: Draft): number[] {
  const { flow } = draft;
  const closed = new Set(draft.closedSide().nodes);
  const slots: number[] = [];
  for (let slot = 1; slot <= flow.slotCount; slot++) {
    const crosses = closed.has(flow.tailOf(slot)) !== closed.has(flow.headOf(slot));
    if (crosses && flow.carriesFlow(slot)) slots.push(slot);
  }
  return slots;
}

function describeArc(
  { nodes, accounts }: Network,
  tail: number,
  head: number,
  amount: bigint,
): Bottleneck {
  const [tailKind, headKind] = [nodes.kinds[tail], nodes.kinds[head]];
  const tokenOwner = accounts.format(nodes.tokenOf(tailKind === ACCOUNT ? head : tail));
  const [from, to] = [tail, head].map((node) => accounts.format(nodes.accountOf(node)));
  if (tailKind === ACCOUNT || isPool(headKind))
    return { kind: 'holding', holder: from, tokenOwner, amount };
  if (headKind === ACCOUNT || isPool(tailKind))
    return { kind: 'trust', truster: to, tokenOwner, amount };
  return { kind: 'edge', from, to, tokenOwner, amount };
}

function rest(count: number, amount: bigint): Bottleneck {
  return { kind: 'others', count, amount };
}

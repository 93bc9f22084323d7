// The answers that pay nothing.
import { SINK_SIDE, SOURCE_SIDE, type Side } from '../flow/network.js';
import type { Case } from '../models/model.js';
import { ACCOUNT } from '../models/shared/node-kinds.js';
import type { NoRouteCause } from '../models/types.js';
import type { Goal, LimitedBy } from '../payment/payment.js';
import { CAUSES, isEndMistyped } from './causes.js';
import type { Transfer, TransferRequest } from './types.js';

const MISTYPED_NOTE = ', and looks mistyped: its letter case fails the EIP-55 checksum';

/** For a request that its model has ruled out before any search. */
export function ruledOut(request: TransferRequest, cause: NoRouteCause): Transfer {
  const { reason, note } = CAUSES[cause];
  return {
    maxFlowValue: 0n,
    transferSteps: [],
    final: true,
    limitedBy: request.value === 0n ? 'value' : 'network',
    debug: isEndMistyped(reason, request) ? note + MISTYPED_NOTE : note,
    ...(request.explain && explainNoRoute(cause)),
  };
}

export function explainNoRoute(
  cause: NoRouteCause,
): Pick<Transfer, 'networkMaximum' | 'bottlenecks' | 'noRoute' | 'cause'> {
  const { reason } = CAUSES[cause];
  const explanation = { networkMaximum: 0n, bottlenecks: [], noRoute: reason };
  return cause === reason ? explanation : { ...explanation, cause };
}

/** The `debug` of a search that has found nothing, unless a limit or a value of zero is the cause. */
export function noteOnNothing(opened: Case, goal: Goal, limitedBy: LimitedBy): string | undefined {
  if (limitedBy === 'value' && goal.value > 0n)
    return 'nothing is paid: the value is less than one quantum';
  if (limitedBy !== 'network') return undefined;
  if (opened.quantum) return 'no route: no token can reach the payee in a whole quantum';
  return CAUSES[whyNoRoute(opened)].note;
}

/** For a case whose maximum is zero. */
export function whyNoRoute({ network, ends }: Case): NoRouteCause {
  const { kinds } = network.nodes;
  const leadsToOthers = (node: number, side: Side): boolean =>
    network
      .neighborsOf(node, side)
      .some((next) => (kinds[next] === ACCOUNT ? next !== ends[side] : leadsToOthers(next, side)));
  if (network.neighborsOf(ends[SOURCE_SIDE], SOURCE_SIDE).length === 0)
    return 'payer_holds_nothing';
  if (!leadsToOthers(ends[SOURCE_SIDE], SOURCE_SIDE)) return 'payer_tokens_not_accepted';
  return leadsToOthers(ends[SINK_SIDE], SINK_SIDE) ? 'not_connected' : 'payee_accepts_nothing';
}

import { compareAddresses, looksMistyped, parseAddress } from '../core/address.js';
import { MAX_AMOUNT, minAmount } from '../core/amount.js';
import { PathfinderError } from '../core/errors.js';
import type { Network } from '../network/network.js';
import { Draft, Scratch } from '../payment/draft.js';
import {
  type CancellationCheck,
  cancellationCheck,
  unlessAbandoned,
} from '../core/cancellation.js';
import type { Goal, Payment } from '../payment/payment.js';
import { Planner } from '../payment/planner.js';
import { type Interruption, Progress } from '../payment/progress.js';
import { failCheck } from '../models/shared/check.js';
import { explain, explainNoRoute, whyNoRoute } from './explain.js';
import type { Graph } from '../models/graph.js';
import { type Case, NETWORK_NAMES, type NoRoute } from '../models/model.js';
import { type Options, areFew, optionInUse, parseOptions } from '../models/options.js';
import { type ParsedRequest, checkBlock, parseRequest } from './request.js';
import { GAS_CAP } from '../models/transaction.js';
import type { NoRouteReason } from '../models/types.js';
import type { Transfer, TransferOptions, TransferRequest } from './types.js';

const NO_ROUTE_NOTES: Record<NoRouteReason, string> = {
  same_account: 'from and to are the same account',
  payer_unknown: 'from is an unknown account',
  payee_unknown: 'to is an unknown account',
  payer_holds_nothing: 'no route: the payer holds nothing that it may spend',
  payer_tokens_not_accepted: "no route: nobody accepts the payer's tokens",
  payee_accepts_nothing: 'no route: the payee accepts nothing that anyone else holds',
  not_connected: 'no route: payer and payee are not connected',
};

const NO_QUANTUM_NOTE = 'no route: no token can reach the payee in a whole quantum';
const BELOW_QUANTUM_NOTE = 'nothing is paid: the value is less than one quantum';
const MISTYPED_NOTE = ', and looks mistyped: its letter case fails the EIP-55 checksum';

/** One entry, unless a callback of a running search starts another. */
const idleScratch: Scratch[] = [];

/**
 * Every answer, early or final, has been checked against the model. `adjust` changes the request's
 * options once they are parsed.
 */
export function computeTransfer(
  graph: Graph,
  request: TransferRequest,
  options: TransferOptions = {},
  adjust: (parsed: Options) => Options = (parsed) => parsed,
): Transfer {
  const given = parseRequest(request, options);
  checkBlock(request.block, graph.block);
  const progress = new Progress({ deadline: given.deadline, isCancelled: options.isCancelled });
  const checkCancelled = cancellationCheck(progress.shouldStop);
  const opened = unlessAbandoned(() => open(graph, request, given, adjust, checkCancelled));
  if (!opened) throw interrupted(progress.interruption);
  const stamp = graph.block && { graphBlock: graph.block.number };
  if ('noRoute' in opened) return { ...nothing(request, opened), ...stamp };

  const value = minAmount(given.goal.value, opened.mostValue ?? MAX_AMOUNT);
  const goal = { ...given.goal, value };
  const scratch = idleScratch.pop() ?? new Scratch();
  const present = (payment: Payment, checkCancelled: CancellationCheck): Transfer => ({
    ...transferOf(opened, payment, checkCancelled, goal, request.calldata),
    final: false,
    ...stamp,
  });
  try {
    const draft = new Draft(opened, scratch);
    const outcome = search(graph.model.network, draft, present, request, goal, progress, options);
    // After a throw the scratch memory is not to be trusted, and is dropped. New memory costs more
    // than most searches, so an interruption is thrown only from here.
    scratch.flow.release();
    idleScratch.push(scratch);
    if (outcome instanceof PathfinderError) throw outcome;
    return outcome;
  } finally {
    opened.close?.();
  }
}

/** Whether all that comes before the search, and cannot be interrupted, is sure to be brief. */
export function isQuickToOpen({ model }: Graph, request: TransferRequest): boolean {
  if (!model.isQuickToOpen) return true;
  const find = (address: string): number =>
    model.network.accounts.find(parseAddress(address, 'address'));
  return areFew(request) && model.isQuickToOpen(find(request.from), find(request.to));
}

function open(
  { kind, model }: Graph,
  request: TransferRequest,
  { from, to }: ParsedRequest,
  adjust: (parsed: Options) => Options,
  checkCancelled: CancellationCheck,
): Case | NoRoute {
  const unsuited = kind !== 'v2' && optionInUse(request);
  if (unsuited) {
    const message = `${unsuited} needs a Circles v2 network, and this is ${NETWORK_NAMES[kind]}: leave it out`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  }
  const { accounts } = model.network;
  const options = parseOptions(request, (address) => accounts.find(address));
  const payer = accounts.find(from);
  if (payer < 0 && compareAddresses(from, 0, to, 0) === 0) return { noRoute: 'same_account' };
  return model.open(payer, accounts.find(to), adjust(options), checkCancelled);
}

function search(
  network: Network,
  draft: Draft,
  present: (payment: Payment, checkCancelled: CancellationCheck) => Transfer,
  request: TransferRequest,
  goal: Goal,
  progress: Progress,
  { onProgress }: TransferOptions,
): Transfer | PathfinderError {
  let last: { payment: Payment; transfer: Transfer } | undefined;
  const presentOnce = (payment: Payment): Transfer => {
    if (last?.payment !== payment)
      last = {
        payment,
        transfer: present(payment, progress.cancellationCheckFor(payment.steps.length)),
      };
    return last.transfer;
  };
  progress.listener = onProgress && ((payment): void => onProgress(presentOnce(payment)));
  const planned = new Planner(draft, goal, progress).run();
  const best = unlessAbandoned(() => presentOnce(progress.best));
  const [transfer, limitedBy] = best
    ? [best, planned]
    : [presentOnce(progress.quickToPresent), progress.interruption ?? 'cancel'];
  const isEmpty = transfer.maxFlowValue === 0n;
  if (isEmpty && (limitedBy === 'timeout' || limitedBy === 'cancel')) return interrupted(limitedBy);
  const hasNoRoute = isEmpty && limitedBy === 'network';
  return {
    ...transfer,
    final: true,
    limitedBy,
    ...(hasNoRoute && {
      debug: draft.problem.quantum
        ? NO_QUANTUM_NOTE
        : NO_ROUTE_NOTES[whyNoRoute(network, draft.problem)],
    }),
    ...(isEmpty && goal.value > 0n && limitedBy === 'value' && { debug: BELOW_QUANTUM_NOTE }),
    ...(request.explain && explain(network, draft, goal, limitedBy, progress)),
  };
}

function interrupted(cause: Interruption | undefined): PathfinderError {
  return cause === 'timeout'
    ? new PathfinderError('TIMEOUT', 'the time ran out before any payable answer was found')
    : new PathfinderError('CANCELLED', 'cancelled before any payable answer was found');
}

function transferOf(
  opened: Case,
  payment: Payment,
  checkCancelled: CancellationCheck,
  goal: Goal,
  wantsCalldata?: boolean,
): Omit<Transfer, 'final'> {
  const transferSteps = opened.finish(payment, checkCancelled);
  const { length } = transferSteps;
  if (payment.value > goal.value) failCheck('it is more than was asked for');
  if (length > goal.maxSteps) failCheck('it has too many steps');
  const transfer = {
    maxFlowValue: payment.value,
    transferSteps,
    debug: length === 1 ? '1 step' : `${length} steps`,
  };
  // An empty payment gets none: the Hub would revert it.
  if (!wantsCalldata || length === 0) return transfer;
  const encoded = opened.encode(transferSteps);
  const warning = `gasEstimate is over the ${GAS_CAP} that one transaction may use: allow fewer steps`;
  return { ...transfer, ...encoded, ...(encoded.gasEstimate > GAS_CAP && { warning }) };
}

function nothing(
  request: TransferRequest,
  { noRoute, note = NO_ROUTE_NOTES[noRoute] }: NoRoute,
): Transfer {
  const isMistyped =
    (noRoute === 'payer_unknown' && looksMistyped(request.from)) ||
    (noRoute === 'payee_unknown' && looksMistyped(request.to));
  return {
    maxFlowValue: 0n,
    transferSteps: [],
    final: true,
    limitedBy: request.value === 0n ? 'value' : 'network',
    debug: note + (isMistyped ? MISTYPED_NOTE : ''),
    ...(request.explain && explainNoRoute(noRoute)),
  };
}

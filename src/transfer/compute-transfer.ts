// From a request to its answer: the model opens a case, the planner searches it, and the best payment
// is checked and presented. Nothing in this folder knows one kind of model from another.
import { compareAddresses, parseAddress } from '../core/address.js';
import { MAX_AMOUNT, minAmount } from '../core/amount.js';
import { cancellationCheck, unlessAbandoned } from '../core/cancellation.js';
import { PathfinderError } from '../core/errors.js';
import type { Graph } from '../models/graph.js';
import type { Case, NoRoute, OpenContext } from '../models/model.js';
import { checkOptionsSuit } from '../models/options.js';
import { Draft, Scratch } from '../payment/draft.js';
import { Planner } from '../payment/planner.js';
import { type Interruption, Progress } from '../payment/progress.js';
import { explain } from './explain.js';
import { noteOnNothing, ruledOut } from './no-route.js';
import { type Presentation, Presenter } from './presenter.js';
import { type ParsedRequest, checkBlock, parseRequest } from './request.js';
import type { Transfer, TransferOptions, TransferRequest } from './types.js';

/** One entry, unless a callback of a running search starts another. */
const idleScratch: Scratch[] = [];

/** Every answer, early or final, has been checked against the model. */
export function computeTransfer(
  graph: Graph,
  request: TransferRequest,
  options: TransferOptions = {},
  { keepsMargin }: Pick<OpenContext, 'keepsMargin'> = {},
): Transfer {
  const parsed = parseRequest(request, options);
  checkBlock(request.block, graph.block);
  checkOptionsSuit(request, graph);
  const progress = new Progress({ deadline: parsed.deadline, isCancelled: options.isCancelled });
  const context = { keepsMargin, checkCancelled: cancellationCheck(progress.shouldStop) };
  const opened = unlessAbandoned(() => open(graph, request, parsed, context));
  if (!opened) throw interrupted(progress.interruption);
  const stamp = graph.block ? { graphBlock: graph.block.number } : {};
  if ('noRoute' in opened) return { ...ruledOut(request, opened.noRoute), ...stamp };

  const value = minAmount(parsed.goal.value, opened.mostValue ?? MAX_AMOUNT);
  const goal = { ...parsed.goal, value };
  const wantsCalldata = request.calldata ?? false;
  try {
    const presentation = { opened, goal, progress, wantsCalldata, stamp };
    const transfer = withDraft(opened, (draft) => search(draft, presentation, request, options));
    const { maxFlowValue, limitedBy } = transfer;
    if (maxFlowValue === 0n && (limitedBy === 'timeout' || limitedBy === 'cancel'))
      throw interrupted(limitedBy);
    return transfer;
  } finally {
    opened.close?.();
  }
}

/** Whether all that comes before the search is sure to be brief. */
export function isQuickToOpen({ model }: Graph, request: TransferRequest): boolean {
  if (!model.isQuickToOpen) return true;
  const find = (address: string): number =>
    model.network.accounts.find(parseAddress(address, 'address'));
  return model.isQuickToOpen(find(request.from), find(request.to), request);
}

function open(
  { model }: Graph,
  request: TransferRequest,
  { from, to }: ParsedRequest,
  context: OpenContext,
): Case | NoRoute {
  const { accounts } = model.network;
  const payer = accounts.find(from);
  const opened = model.open(payer, accounts.find(to), request, context);
  // A model cannot tell one unknown address from another.
  const isSameStranger = payer < 0 && compareAddresses(from, 0, to, 0) === 0;
  return isSameStranger ? { noRoute: 'same_account' } : opened;
}

/** After a throw the scratch memory is not to be trusted, and is dropped. */
function withDraft(opened: Case, use: (draft: Draft) => Transfer): Transfer {
  const scratch = idleScratch.pop() ?? new Scratch();
  const transfer = use(new Draft(opened, scratch));
  scratch.flow.release();
  idleScratch.push(scratch);
  return transfer;
}

/** An interruption is a result here, since new scratch memory costs more than most searches. */
function search(
  draft: Draft,
  presentation: Presentation,
  request: TransferRequest,
  { onProgress }: TransferOptions,
): Transfer {
  const { opened, goal, progress } = presentation;
  const presenter = new Presenter(presentation);
  progress.listener = onProgress && ((payment): void => onProgress(presenter.present(payment)));
  const planned = new Planner(draft, goal, progress).run();
  const best = unlessAbandoned(() => presenter.present(progress.best));
  const transfer = best ?? presenter.present(progress.quickToPresent);
  const limitedBy = best ? planned : (progress.interruption ?? 'cancel');
  const note = transfer.maxFlowValue === 0n ? noteOnNothing(opened, goal, limitedBy) : undefined;
  return {
    ...transfer,
    debug: note ?? transfer.debug,
    final: true,
    limitedBy,
    ...(request.explain && explain(opened, draft, goal, limitedBy, progress)),
  };
}

function interrupted(interruption: Interruption | undefined): PathfinderError {
  return interruption === 'timeout'
    ? new PathfinderError('TIMEOUT', 'the time ran out before any payable answer was found')
    : new PathfinderError('CANCELLED', 'cancelled before any payable answer was found');
}

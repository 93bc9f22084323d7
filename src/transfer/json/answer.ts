// A payment as each of the server's interfaces gives it.
import { parseAddress } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import type { Graph } from '../../models/graph.js';
import { checkOptionsSuit, needsOtherNetwork, optionInUse } from '../../models/options.js';
import type { Transfer, TransferRequest } from '../types.js';
import { transferToJson } from './transfer.js';

/** Production's two answers. Ours, that of `compute_transfer`, needs no name. */
export type AnswerForm = 'findPath' | 'findMaxFlow';

/** `/findMaxFlow` counts in millionths of a CRC. */
const WEI_PER_UNIT = 10n ** 12n;

/** Gives the way to write answers to the request, or throws if it does not suit the network. */
export function answerEncoder(
  graph: Graph,
  request: TransferRequest,
  form?: AnswerForm,
): (transfer: Transfer) => string {
  if (form && !graph.model.takesOptions)
    throw needsOtherNetwork(form, graph.kind, 'use compute_transfer');
  checkOptionsSuit(request, graph, snakeCase);
  if (form === undefined) return transferToJson;
  return (transfer) => {
    const { maxFlowValue, limitedBy } = transfer;
    // This form cannot say that a search was cut short, and some wallets pay whatever they get.
    if (limitedBy === 'timeout' && maxFlowValue !== request.value) {
      throw new PathfinderError('TIMEOUT', 'The time limit passed before the search had ended');
    }
    if (maxFlowValue === 0n && optionInUse(request)) checkEnds(graph, request);
    return form === 'findPath' ? pathToJson(transfer) : String(maxFlowValue / WEI_PER_UNIT);
  };
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** Production refuses a router or a minting group at either end, but only in a request with options. */
function checkEnds({ model }: Graph, { from, to }: TransferRequest): void {
  for (const [name, address] of Object.entries({ source: from, sink: to })) {
    const account = model.network.accounts.find(parseAddress(address, name));
    const view = account < 0 ? undefined : model.describe(account);
    if (view?.type === 'router' || view?.router !== undefined) {
      throw new PathfinderError('INVALID_ARGUMENT', `Invalid ${name} address.`);
    }
  }
}

function pathToJson({ maxFlowValue, transferSteps, graphBlock = 0 }: Transfer): string {
  let steps = '';
  for (const { from, to, tokenOwner, value } of transferSteps) {
    steps += `${steps && ','}{"from":"${from.toLowerCase()}","to":"${to.toLowerCase()}","tokenOwner":"${tokenOwner.toLowerCase()}","value":"${value}"}`;
  }
  const checks = steps && ',"validationViolationRules":[],"validationWarningRules":[]';
  return `{"maxFlow":"${maxFlowValue}","transfers":[${steps}],"graphBlock":${graphBlock}${checks}}`;
}

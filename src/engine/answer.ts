// From a query to its result as JSON, on whichever thread answers it.
import type { Graph } from '../models/graph.js';
import { computeForSdks } from '../transfer/compute-for-sdks.js';
import { computeTransfer } from '../transfer/compute-transfer.js';
import { type ExampleSearch, findExamples } from '../transfer/examples/finder.js';
import { type ListRange, accountToJson } from '../transfer/json/account.js';
import { type AnswerForm, answerEncoder } from '../transfer/json/answer.js';
import { checkBlock } from '../transfer/request.js';
import type { TransferOptions, TransferRequest } from '../transfer/types.js';

export type Query =
  | { kind: 'transfer'; request: TransferRequest; form?: AnswerForm }
  | { kind: 'account'; address: string; range: ListRange; block?: number }
  | ({ kind: 'examples' } & ExampleSearch);

export interface AnswerOptions extends Omit<TransferOptions, 'onProgress'> {
  readonly onProgress?: (json: string) => void;
}

export function answer(
  graph: Graph,
  query: Query,
  { onProgress, ...options }: AnswerOptions,
): string {
  if (query.kind === 'account') {
    checkBlock(query.block, graph.block);
    return accountToJson(graph.describe(query.address), query.range);
  }
  if (query.kind === 'examples') return JSON.stringify(findExamples(graph, query, options));
  const toJson = answerEncoder(graph, query.request, query.form);
  const compute = query.form === 'findPath' ? computeForSdks : computeTransfer;
  return toJson(
    compute(graph, query.request, {
      ...options,
      onProgress: onProgress && ((better) => onProgress(toJson(better))),
    }),
  );
}

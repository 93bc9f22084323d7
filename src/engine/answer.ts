// From a query to its result as JSON, on whichever thread answers it.
import { type Page, accountToJson } from '../formats/account-json.js';
import { type AnswerForm, answerEncoder } from '../formats/answer-json.js';
import { computeForSdks } from '../models/compute-for-sdks.js';
import { computeTransfer } from '../models/compute-transfer.js';
import { type ExampleSearch, findExamples } from '../models/examples.js';
import type { Graph } from '../models/graph.js';
import { checkBlock } from '../models/request.js';
import type { TransferOptions, TransferRequest } from '../models/types.js';

export type Query =
  | { kind: 'transfer'; request: TransferRequest; form?: AnswerForm }
  | { kind: 'account'; address: string; page: Page; block?: number }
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
    return accountToJson(graph.describe(query.address), query.page);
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

// The page's calls to the server. It uses only the public JSON-RPC methods.
import type { Transfer } from '../src/transfer/types.js';
import { type AccountPage, parseWire, type TransferParams } from './wire.js';

/** Relative to the page, so that it also works behind a proxy's path prefix. */
export const RPC_URL = new URL('.', location.href).href;

const CANCELLED = -32800;
/** The most that `get_account` gives of a list. */
const LONGEST_PAGE = 1000;

export class CancelledError extends Error {}

interface Reply<Result> {
  readonly result: Result;
  readonly error?: { readonly code: number; readonly message: string };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function resultOf<Result>(text: string, response: Response): Result {
  let reply: Reply<Result>;
  try {
    reply = parseWire(text) as Reply<Result>;
  } catch {
    throw new Error(`The server's reply is not JSON-RPC (HTTP status ${response.status}).`);
  }
  if (!reply.error) return reply.result;
  throw new (reply.error.code === CANCELLED ? CancelledError : Error)(reply.error.message);
}

export function requestBody(method: string, params: object, id: string | number = 1): string {
  return JSON.stringify({ jsonrpc: '2.0', id, method, params });
}

function post(body: string, signal?: AbortSignal): Promise<Response> {
  const headers = { 'Content-Type': 'application/json' };
  return fetch(RPC_URL, { method: 'POST', headers, body, signal }).catch((cause: unknown) => {
    throw new Error('The server cannot be reached.', { cause });
  });
}

export async function call<Result>(
  method: string,
  params: object,
  signal?: AbortSignal,
): Promise<Result> {
  const response = await post(requestBody(method, params), signal);
  return resultOf(await response.text(), response);
}

export function fetchAccount(address: string, signal: AbortSignal): Promise<AccountPage | null> {
  return call('get_account', { address, limit: LONGEST_PAGE }, signal);
}

/** Yields ever better answers as they arrive, up to and including the final one. */
export async function* streamTransfer(
  params: TransferParams,
  id: string,
  signal: AbortSignal,
): AsyncGenerator<Transfer> {
  const body = requestBody('compute_transfer', { ...params, iterative: true }, id);
  const response = await post(body, signal);
  for await (const line of newestLines(response)) {
    const transfer = resultOf<Transfer>(line, response);
    yield transfer;
    if (transfer.final) return;
  }
  throw new Error('The server ended its reply before the final answer.');
}

/** Each line replaces the one before, so a page that has fallen behind skips to the newest. */
async function* newestLines(response: Response): AsyncGenerator<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  while (reader) {
    const { value: text } = await reader.read().catch((cause: unknown) => {
      throw new Error('The connection to the server was lost.', { cause });
    });
    if (text === undefined) break;
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines.slice(-1);
  }
  if (unfinished) yield unfinished;
}

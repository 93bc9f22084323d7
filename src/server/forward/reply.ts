// From the other server's reply to ours.
import { ServiceError } from '../../core/service-error.js';
import type { RemoteReply } from '../../remote/post-json.js';
import { findMembers, memberOf, oneLine } from './json-scan.js';

const MAX_ERROR_LENGTH = 2 ** 16;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

type Redact = (text: string) => string;

/** A JSON-RPC error of the other server, which the client gets in place of one of ours. */
export class ForwardedError extends Error {
  /** Its `code`, `message` and `data`, with the secret hidden. */
  readonly json: string;

  constructor(json: string) {
    super('the server of --forward-to answered with an error');
    this.json = json;
  }
}

export function forwardFailure(what: string): ServiceError {
  return new ServiceError('FORWARD_FAILED', `The server of --forward-to ${what}`);
}

/** The result as it was written, on one line. Throws for anything else. */
export async function resultOf({ status, text }: RemoteReply, redact: Redact): Promise<string> {
  const members = await findMembers(text, ['result', 'error']);
  const [result, json = 'null'] = [members?.get('result'), members?.get('error')];
  if (json.length > MAX_ERROR_LENGTH) throw forwardFailure('sent an error too long to pass on');
  const error = JSON.parse(json) as { code?: unknown; message?: unknown } | null;
  if (error && Number.isInteger(error.code) && typeof error.message === 'string') {
    const data = memberOf(json, 'data');
    const known = JSON.stringify({ code: error.code, message: redact(error.message) });
    throw new ForwardedError(
      data === undefined ? known : `${known.slice(0, -1)},"data":${redactJson(data, redact)}}`,
    );
  }
  if (result === undefined || error || status >= 300) {
    // Not quoted: an error page is the likeliest place for our URL.
    throw forwardFailure(`sent no JSON-RPC response (HTTP ${status})`);
  }
  return oneLine(result);
}

/** Strings are read first, since an escape such as `\/` would disguise the secret. */
function redactJson(json: string, redact: Redact): string {
  return json.replace(/[\r\n]/g, '').replace(STRING_OR_NUMBER, (token) => {
    const text = token.startsWith('"') ? (JSON.parse(token) as string) : token;
    const shown = redact(text);
    return shown === text ? token : JSON.stringify(shown);
  });
}

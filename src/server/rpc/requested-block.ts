import { PathfinderError } from '../../core/errors.js';
import type { Exchange } from '../http/exchange.js';
import { BLOCK_RULE, blockOf } from './params.js';

/** The block that a query names, by its param or by production's header. Undefined is the latest. */
export function requestedBlock(
  param: number | 'latest' | null | undefined,
  { request }: Exchange,
): number | undefined {
  const header = blockOf(request.headers['x-max-block-number'] ?? 'latest');
  if (Number.isNaN(header)) refuse(`X-Max-Block-Number ${BLOCK_RULE}`);
  if (typeof param !== 'number') return header === 'latest' ? undefined : header;
  if (header !== 'latest' && header !== param) refuse('block and X-Max-Block-Number differ');
  return param;
}

function refuse(message: string): never {
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

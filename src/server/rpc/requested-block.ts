// A query may insist on a block, by a param or by production's header.
import { PathfinderError } from '../../core/errors.js';
import type { Exchange } from '../http/exchange.js';
import { nullish, object } from '../json-types/compounds.js';
import { readParams } from '../json-types/json-type.js';
import { blockNumber } from '../json-types/scalars.js';

const HEADER = 'X-Max-Block-Number';
const headers = object({ [HEADER]: blockNumber });

export const block = nullish(blockNumber, 'Refuse the request unless the answer is for this block');

/** Undefined is the latest. */
export function requestedBlock(
  param: number | undefined,
  { request }: Exchange,
): number | undefined {
  const text = request.headers['x-max-block-number'];
  if (text === undefined) return param;
  const header = readParams(headers, { [HEADER]: text })[HEADER];
  if (header === undefined || param === undefined || header === param) return param ?? header;
  throw new PathfinderError('INVALID_ARGUMENT', `block and ${HEADER} differ`);
}

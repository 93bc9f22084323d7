import type { ChainSource } from '../../models/ledger/saved-ledger.js';
import type { Getters } from './getters.js';
import { V1Getters } from './v1.js';
import { V2Getters } from './v2.js';

export function gettersOf(source: ChainSource): Getters {
  return source.hubVersion === 'v1' ? new V1Getters(source) : new V2Getters(source);
}

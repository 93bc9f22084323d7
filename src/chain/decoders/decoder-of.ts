import type { ChainSource } from '../../models/ledger/saved-ledger.js';
import type { Decoder } from './decoder.js';
import { V1Decoder } from './v1.js';
import { V2Decoder } from './v2.js';

export function decoderOf(source: ChainSource): Decoder {
  return source.hubVersion === 'v1' ? new V1Decoder(source) : new V2Decoder(source);
}

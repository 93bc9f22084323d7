// The getters of Hub v1 and of its tokens.
import type { ChainSource } from '../../models/ledger/saved-ledger.js';
import type { RowKey } from '../../models/ledger/tables.js';
import type { Block } from '../../models/shared/block.js';
import { V1_TABLES } from '../../models/v1/ledger-tables.js';
import { calldata, numberAt } from '../decoders/abi.js';
import { percentIn } from '../decoders/v1.js';
import { LostLog } from '../errors.js';
import type { MutableTables } from '../ledger/mutable-tables.js';
import type { Eth } from '../node/eth.js';
import type { GetterCall, Getters } from './getters.js';

const { people, trusts } = V1_TABLES;

const firstWord = (answer: string): bigint => numberAt(answer, 0);

export class V1Getters implements Getters {
  readonly probe: GetterCall;
  readonly #address: string;

  constructor({ hubAddress }: ChainSource) {
    this.#address = hubAddress;
    this.probe = { to: hubAddress, data: calldata('period()'), valueIn: firstWord };
  }

  callFor(tables: MutableTables, { table, first, second }: RowKey): GetterCall | undefined {
    if (table === trusts) {
      const data = calldata('limits(address,address)', first, second);
      return { to: this.#address, data, valueIn: percentIn };
    }
    const to = tables.partnerOf(people, 'first', second);
    if (to === undefined) return undefined;
    return { to, data: calldata('balanceOf(address)', first), valueIn: firstWord };
  }

  /** The Hub creates nothing but tokens, so its nonce counts the sign-ups. */
  async checkComplete(tables: MutableTables, { number }: Block, eth: Eth): Promise<void> {
    const known = tables.size(people);
    const nonce = (await eth.ifPossible((eth) => eth.nonce(this.#address, number))) ?? 0;
    if (nonce - 1 > known) throw new LostLog(number, `sign-up ${known + 1} is missing`);
  }
}

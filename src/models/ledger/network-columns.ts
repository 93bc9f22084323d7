// What both Hubs need to turn the columns of a ledger into those of a network.
import { ADDRESS_BYTES, parseAddress } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { AmountColumn } from '../../network/amount-column.js';

export function amountColumnOf(amounts: readonly bigint[]): AmountColumn {
  const column = AmountColumn.empty(amounts.length);
  for (const amount of amounts) column.push(amount);
  return column;
}

/** Numbers the addresses that the network's rows name. A ledger knows others too. */
export class UsedAddresses {
  readonly #all: Uint8Array;
  readonly #list = new AddressList();
  readonly #accountAt: Int32Array;

  constructor(all: Uint8Array) {
    this.#all = all;
    this.#accountAt = new Int32Array(all.length / ADDRESS_BYTES).fill(-1);
  }

  /** Read this last. */
  get addresses(): Uint8Array {
    return this.#list.bytes;
  }

  add(address: string): number {
    return this.#list.intern(parseAddress(address, 'the router'));
  }

  of(indices: Int32Array): Int32Array {
    return indices.map((index) => {
      if (this.#accountAt[index] >= 0) return this.#accountAt[index];
      const address = this.#all.subarray(index * ADDRESS_BYTES, (index + 1) * ADDRESS_BYTES);
      return (this.#accountAt[index] = this.#list.intern(address));
    });
  }
}

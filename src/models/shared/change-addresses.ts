import { ADDRESS_BYTES } from '../../core/address.js';
import type { Network } from '../../network/network.js';

/** The addresses that a change names, each with its account, also before a new one is added. */
export class ChangeAddresses {
  /** The accounts that `add` adds. */
  readonly added: number[] = [];
  readonly #network: Network;
  readonly #addresses: Uint8Array[] = [];
  readonly #newAddresses: Uint8Array[] = [];
  readonly #accounts: number[];

  constructor(network: Network, addresses: Uint8Array) {
    for (let at = 0; at < addresses.length; at += ADDRESS_BYTES) {
      this.#addresses.push(addresses.subarray(at, at + ADDRESS_BYTES));
    }
    this.#network = network;
    this.#accounts = this.#addresses.map((address) => network.accounts.find(address));
  }

  /** The account of the change's address at `index`, or -1 if it is unknown so far. */
  known(index: number): number {
    return this.#accounts[index];
  }

  /** The account of the change's address at `index`, or the one that it will be. */
  readonly at = (index: number): number => {
    if (this.#accounts[index] < 0) {
      this.#accounts[index] = this.#network.accounts.count + this.added.length;
      this.added.push(this.#accounts[index]);
      this.#newAddresses.push(this.#addresses[index]);
    }
    return this.#accounts[index];
  };

  addAll(): void {
    this.#addresses.forEach((_, index) => this.at(index));
    this.add();
  }

  add(): void {
    for (const address of this.#newAddresses) this.#network.addAccount(address);
  }
}

import { ADDRESS_BYTES, formatAddress } from '../../core/address.js';

/** Gives the EIP-55 form of an address by its index, hashing each only once. */
export function addressFormatter(addresses: Uint8Array): (index: number) => string {
  const texts = new Array<string | undefined>(addresses.length / ADDRESS_BYTES);
  return (index) => (texts[index] ??= formatAddress(addresses, index));
}

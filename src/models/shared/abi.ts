import { bytesToHex } from '@noble/hashes/utils.js';
import { createContract, parseAbi } from 'micro-eth-signer/abi.js';

/**
 * Makes the encoder of a Solidity function's calls, as `0x` hex. It takes a record of the arguments
 * by name, or the argument itself if there is only one.
 */
export function callEncoder<Arguments>(signature: string): (values: Arguments) => string {
  const [method] = Object.values(createContract(parseAbi([`function ${signature}`])));
  return (values) => `0x${bytesToHex(method.encodeInput(values))}`;
}

import { BlockList, isIP } from 'node:net';
import { PathfinderError } from '../../core/errors.js';

/** An IPv6 socket shows IPv4 peers in ::ffff:0:0/96. */
const MAPPED_PREFIX = 96;

/** A set of IP networks, each written as CIDR or as one address. */
export class Networks {
  readonly #networks: Network[];

  constructor(networks: readonly string[]) {
    this.#networks = networks.map(parseNetwork);
  }

  has(peer: string): boolean {
    const [address, zone] = plainAddress(peer).split('%');
    const version = isIP(address);
    if (version === 0) return false;
    return this.#networks.some(
      (network) =>
        (version === 6 || network.mayHoldIPv4) &&
        (network.zone === undefined || network.zone === zone) &&
        network.list.check(address, version === 4 ? 'ipv4' : 'ipv6'),
    );
  }
}

interface Network {
  readonly list: BlockList;
  /** The interface of a link-local address, which Node's list would ignore. */
  readonly zone: string | undefined;
  /** Node's list finds every IPv4 address in a network such as ::1/64. Only ::/0 means that. */
  readonly mayHoldIPv4: boolean;
}

function parseNetwork(text: string): Network {
  const [, address = '', zone, digits] =
    /^([^/%]+)(?:%([^/%]+))?(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const version = isIP(address);
  const bits = version === 4 ? 32 : 128;
  const prefix = Number(digits ?? bits);
  if (version === 0 || prefix > bits || (version === 4 && zone !== undefined)) {
    const message = `${JSON.stringify(text)} is not a network such as 10.0.0.0/8`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  }
  const list = new BlockList();
  list.addSubnet(address, prefix, version === 4 ? 'ipv4' : 'ipv6');
  return { list, zone, mayHoldIPv4: version === 4 || prefix === 0 || prefix >= MAPPED_PREFIX };
}

/** Drops a port and brackets, and writes an IPv4 address the same way on every kind of socket. */
export function plainAddress(text: string): string {
  const address = /^\[(.+)\](?::\d+)?$/.exec(text)?.[1] ?? /^([\d.]+):\d+$/.exec(text)?.[1] ?? text;
  return address.replace(/^::ffff:(?=[\d.]+$)/i, '');
}

import { BlockList, isIP } from 'node:net';
import { PathfinderError } from '../../core/errors.js';

/** An IPv6 socket shows IPv4 peers in ::ffff:0:0/96. */
const MAPPED_PREFIX = 96;

/** A set of IP ranges, each written as CIDR or as one address. */
export class IpRanges {
  readonly #ranges: IpRange[];

  constructor(ranges: readonly string[]) {
    this.#ranges = ranges.map(parseRange);
  }

  has(peer: string): boolean {
    const [address, zone] = plainAddress(peer).split('%');
    const version = isIP(address);
    if (version === 0) return false;
    return this.#ranges.some(
      (range) =>
        (version === 6 || range.mayHoldIPv4) &&
        (range.zone === undefined || range.zone === zone) &&
        range.list.check(address, version === 4 ? 'ipv4' : 'ipv6'),
    );
  }
}

interface IpRange {
  readonly list: BlockList;
  /** The interface of a link-local address, which Node's list would ignore. */
  readonly zone: string | undefined;
  /** Node's list finds every IPv4 address in a range such as ::1/64. Only ::/0 means that. */
  readonly mayHoldIPv4: boolean;
}

function parseRange(text: string): IpRange {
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

// Who a request comes from, and whether it may use the administrative methods.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { ServiceError } from '../../core/service-error.js';
import { IpRanges, plainAddress } from './ip-ranges.js';

const LOOPBACK = ['127.0.0.0/8', '::1'];
/** A browser or a proxy sent this, so the socket's address says nothing of who is behind it. */
const RELAY_HEADER = new RegExp(
  [
    '^(origin|sec-fetch-site|via|cdn-loop|cf-ray|x-varnish)$',
    '^(x-envoy|x-original|tailscale)-',
    'forwarded',
    '(real|client|connecting|originating|remote|source|user)-?(ip|addr)',
  ].join('|'),
);

export interface AccessOptions {
  /** IP ranges admitted beside loopback. */
  readonly adminFrom?: readonly string[];
  readonly adminToken?: string;
  /** The proxies' IP ranges, or true for whichever single proxy connects. */
  readonly trustProxy?: readonly string[] | true;
}

export class Access {
  readonly #admins: IpRanges;
  readonly #tokenDigest: Buffer | undefined;
  readonly #isProxy: ((address: string, hop: number) => boolean) | undefined;

  constructor({ adminFrom = [], adminToken, trustProxy }: AccessOptions) {
    this.#admins = new IpRanges([...LOOPBACK, ...adminFrom]);
    this.#tokenDigest = adminToken === undefined ? undefined : digestOf(adminToken);
    if (trustProxy === true) {
      this.#isProxy = (_address, hop) => hop === 0;
    } else if (trustProxy) {
      const proxies = new IpRanges(trustProxy);
      this.#isProxy = (address) => proxies.has(address);
    }
  }

  /** Reads `X-Forwarded-For` from the right, since a client can write what it likes on the left. */
  clientOf(peer: string, headers: IncomingHttpHeaders): string {
    let client = plainAddress(peer);
    if (!this.#isProxy) return client;
    const senders = String(headers['x-forwarded-for']).split(',');
    for (let hop = 0; this.#isProxy(client, hop); hop++) {
      const sender = plainAddress(senders.pop()?.trim() ?? '');
      if (isIP(sender) === 0) break;
      client = sender;
    }
    return client;
  }

  adminRefusal(peer: string, headers: IncomingHttpHeaders): ServiceError | undefined {
    const relay = Object.keys(headers).find((name) => RELAY_HEADER.test(name.replaceAll('_', '-')));
    if (relay !== undefined) {
      return new ServiceError(
        'FORBIDDEN',
        `Administrative methods are refused from web pages and through proxies (header ${relay}): ` +
          'connect directly, from loopback or from a network admitted with --admin-from',
      );
    }
    if (!this.#admins.has(peer)) {
      return new ServiceError(
        'FORBIDDEN',
        `Administrative methods are refused from ${plainAddress(peer)}: ` +
          'admit its network with --admin-from CIDR',
      );
    }
    if (!this.#tokenDigest) return undefined;
    const token = /^bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
    // Digests have one length, so the comparison reveals not even the token's.
    if (timingSafeEqual(digestOf(token), this.#tokenDigest)) return undefined;
    return new ServiceError(
      'UNAUTHORIZED',
      'Administrative methods need the header "Authorization: Bearer" with PATHFINDER_ADMIN_TOKEN',
    );
  }
}

function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

import type { ChainSource, HubVersion } from '../models/ledger/saved-ledger.js';

/** Plain data, so that it can be handed to a thread. */
export interface ChainOptions {
  /** The first is preferred. They may hold API keys, so they go nowhere but into a `SecretUrl`. */
  readonly urls: readonly string[];
  readonly source: ChainSource;
  /** No log of the Hub is older. */
  readonly firstBlock: number;
  /** The most requests in flight. */
  readonly requests: number;
  readonly requestTimeoutMs: number;
}

export interface FollowOptions extends ChainOptions {
  readonly pollMs: number;
  readonly checkpointMs: number;
  readonly auditMs: number;
  readonly stateDir?: string;
  /** A network to start from. */
  readonly load?: string;
}

const GNOSIS_CHAIN_ID = 100;

export const GNOSIS: Record<HubVersion, Pick<ChainOptions, 'source' | 'firstBlock'>> = {
  v1: {
    source: {
      hubVersion: 'v1',
      chainId: GNOSIS_CHAIN_ID,
      hubAddress: '0x29b9a7fbb8995b2423a71cc17cf9810798f6c543',
    },
    firstBlock: 12_529_458,
  },
  v2: {
    source: {
      hubVersion: 'v2',
      chainId: GNOSIS_CHAIN_ID,
      hubAddress: '0xc12c1e50abb450d6205ea2c3fa861b3b834d13e8',
      liftAddress: '0x5f99a795dd2743c36d63511f0d4bc667e6d3cdb5',
      policyAddress: '0xcdfc5135aec0afbf102c108e7f5c8a88c6112842',
      routerAddress: '0xdc287474114cc0551a81ddc2eb51783fbf34802f',
    },
    firstBlock: 36_486_014,
  },
};

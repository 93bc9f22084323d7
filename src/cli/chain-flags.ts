// The flags that say which chain to read, shared by the server and `sync`.
import { type Command, InvalidArgumentError, type Option } from 'commander';
import { type ChainOptions, type FollowOptions, GNOSIS } from '../chain/options.js';
import { isAddress } from '../core/address.js';
import { invalidArgument } from '../core/errors.js';
import { SecretUrl } from '../remote/secret-url.js';
import { duration, flagWithVariable as flag, wholeNumber } from './flags.js';

const MAX_REQUESTS = 64;
const V2_ADDRESSES = ['liftAddress', 'policyAddress', 'routerAddress'] as const;

export interface ChainFlags {
  chain?: string[];
  hub: 'v1' | 'v2';
  chainId?: number;
  hubAddress?: string;
  liftAddress?: string;
  policyAddress?: string;
  routerAddress?: string;
  firstBlock?: number;
  chainRequests: number;
  chainTimeout: number;
}

export interface FollowFlags extends ChainFlags {
  poll: number;
  checkpointEvery: number;
  auditEvery: number;
  stateDir?: string;
  load?: string;
}

export function chainOptions(): Option[] {
  const contract = (name: string, what: string): Option =>
    flag(`--${name}-address <address>`, `${what} (default: the one on Gnosis)`).argParser(address);
  return [
    flag('--chain <urls>', "read the chain from this node's URL; more are fallbacks").argParser(
      urls,
    ),
    flag('--hub <version>', 'the Circles Hub to read; --demo takes v1 unless told')
      .choices(['v1', 'v2'])
      .default('v2'),
    flag('--chain-id <n>', 'the chain that the node must be on (default: 100)').argParser(
      wholeNumber(1),
    ),
    contract('hub', 'the Hub'),
    contract('lift', "v2: the wrappers' factory"),
    contract('policy', "v2: the base groups' mint policy"),
    contract('router', "v2: the base groups' router"),
    flag(
      '--first-block <n>',
      "the Hub's first block (default: on Gnosis its own, else 0)",
    ).argParser(wholeNumber(0)),
    flag('--chain-requests <n>', 'requests to the node in flight')
      .argParser(wholeNumber(1, MAX_REQUESTS))
      .default(16),
    flag('--chain-timeout <time>', 'time limit of a request to the node')
      .argParser(duration)
      .default(30_000, '30s'),
  ];
}

export function addFollowFlags(command: Command): void {
  const [chain, ...others] = chainOptions();
  const every = (syntax: string, description: string, interval: string): Option =>
    flag(syntax, description).argParser(duration).default(duration(interval), interval);
  const options = [
    chain.conflicts('nats'),
    ...others,
    every('--poll <time>', 'how often to ask the node for a new block', '400ms'),
    every('--checkpoint-every <time>', 'how often to store the chain in --state-dir', '5m'),
    every('--audit-every <time>', "how often to hold some rows against the Hub's own", '30s'),
  ];
  for (const option of options) command.addOption(option);
}

export function toFollowOptions(flags: FollowFlags): FollowOptions | undefined {
  if (flags.chain === undefined) return undefined;
  const { stateDir, load, poll, checkpointEvery, auditEvery } = flags;
  const intervals = { pollMs: poll, checkpointMs: checkpointEvery, auditMs: auditEvery };
  return { ...toChainOptions(flags), ...intervals, stateDir, load };
}

export function toChainOptions(flags: ChainFlags): ChainOptions {
  const { chain: urls = [], hub, chainRequests: requests, chainTimeout: requestTimeoutMs } = flags;
  if (urls.length === 0) throw invalidArgument('--chain must give the URL of a node');
  // Not in the flag's parser: commander's complaint would repeat the secret.
  for (const url of urls) new SecretUrl(url, '--chain');
  const gnosis = GNOSIS[hub].source;
  const { chainId = gnosis.chainId, hubAddress = gnosis.hubAddress } = flags;
  const source = { ...gnosis, chainId, hubAddress };
  for (const key of V2_ADDRESSES) {
    if (flags[key] === undefined) continue;
    if (hub === 'v1') throw invalidArgument(`--${key.replace('A', '-a')} belongs to --hub v2`);
    source[key] = flags[key];
  }
  const isOnGnosis = chainId === gnosis.chainId && hubAddress === gnosis.hubAddress;
  const firstBlock = flags.firstBlock ?? (isOnGnosis ? GNOSIS[hub].firstBlock : 0);
  return { urls, source, firstBlock, requests, requestTimeoutMs };
}

/** The flag may be repeated. A comma within a URL stays in it. */
function urls(text: string, earlier: string[] = []): string[] {
  const items = text.split(/,\s*(?=\w+:\/\/|$)/).map((item) => item.trim());
  return [...earlier, ...items.filter((item) => item !== '')];
}

function address(text: string): string {
  if (!isAddress(text)) throw new InvalidArgumentError('Expected an address of 40 hex digits.');
  return `0x${text.slice(-40).toLowerCase()}`;
}

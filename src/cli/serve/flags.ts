import { statSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { invalidArgument } from '../../core/errors.js';
import { SecretUrl } from '../../remote/secret-url.js';
import type { ServerOptions } from '../../server/server.js';
import { addFollowFlags, type FollowFlags, toFollowOptions } from '../chain-flags.js';
import {
  addressList,
  duration,
  flagWithVariable as flag,
  isGiven,
  list,
  wholeNumber,
} from '../flags.js';
import { usableCpus } from './cpus.js';

const MAX_THREADS = 256;
/** More cores than this seldom pay for their memory, so more must be asked for. */
const MAX_DEFAULT_THREADS = 8;
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

export interface ServeFlags extends FollowFlags {
  host: string;
  port: number;
  threads: number;
  queue: number;
  timeout: number;
  idleTimeout: number;
  maxAge?: number;
  load?: string;
  demo?: boolean;
  exclude?: string[];
  corsOrigin?: string[];
  adminFrom?: string[];
  filesFrom?: string;
  trustProxy?: string[] | boolean;
  forwardTo?: string;
  stateDir?: string;
  nats?: string[];
  natsName: string;
  natsCopies: number;
  logLevel: string;
}

export function addServeFlags(command: Command): void {
  // Kubernetes sets this to a URL in every pod beside a Service named pathfinder.
  if (process.env.PATHFINDER_PORT?.startsWith('tcp://')) delete process.env.PATHFINDER_PORT;
  const options = [
    flag('--host <address>', 'address to listen on').default('127.0.0.1'),
    flag('--port <n>', 'port to listen on; 0 for any free one')
      .argParser(wholeNumber(0, 65_535))
      .default(8080),
    flag('--threads <n>', 'workers for queries')
      .argParser(wholeNumber(1, MAX_THREADS))
      .default(Math.min(usableCpus(), MAX_DEFAULT_THREADS)),
    flag('--queue <n>', 'queries that may wait for a worker')
      .argParser(wholeNumber(0))
      .default(1000),
    flag('--timeout <time>', 'time limit of a query, such as 10s or 500ms')
      .argParser(duration)
      .default(10_000, '10s'),
    flag('--idle-timeout <time>', 'time a connection may take to send, to read, or to do nothing')
      .argParser(duration)
      .default(30_000, '30s'),
    flag('--max-age <time>', 'age of the graph past which /ready fails').argParser(duration),
    flag('--load <file>', 'graph to start with, in any format').conflicts('nats'),
    flag('--demo', 'start with a generated network'),
    flag('--exclude <addresses>', 'v2: route through none of these, nor their tokens').argParser(
      addressList,
    ),
    flag('--cors-origin <origins>', 'web origins that may read answers (default: *)').argParser(
      list,
    ),
    flag('--admin-from <cidrs>', 'networks beside loopback that may change the graph').argParser(
      list,
    ),
    flag('--files-from <dir>', 'the only folder that load methods may read'),
    flag('--trust-proxy [cidrs]', 'take the client from X-Forwarded-For').argParser(switchOrList),
    flag('--forward-to <url>', 'pass circles_* and read-only eth_* calls to this server'),
    flag('--state-dir <dir>', 'keep the graph in this folder').conflicts('nats'),
    flag('--nats <urls>', 'share the graph with other replicas through JetStream').argParser(list),
    flag('--nats-name <name>', 'name of the shared graph in NATS')
      .argParser(natsName)
      .default('pathfinder'),
    flag('--nats-copies <n>', 'NATS servers that keep a copy of a new stream')
      .argParser(wholeNumber(1, 5))
      .default(1),
    flag('--log-level <level>', 'debug logs every call').choices(LOG_LEVELS).default('info'),
  ];
  for (const option of options) command.addOption(option);
  addFollowFlags(command);
  // Commander takes a switch's variable as on whatever its value.
  command.on('optionEnv:demo', () =>
    command.setOptionValue('demo', switchOf(process.env.PATHFINDER_DEMO ?? '') ?? true),
  );
  // The demo is of v1 unless --hub is given.
  command.hook('preAction', () => {
    if (command.getOptionValue('demo') && !isGiven(command, 'hub')) {
      command.setOptionValue('hub', 'v1');
    }
  });
}

export function toServerOptions(flags: ServeFlags, version: string): ServerOptions {
  const { host, load, demo, filesFrom, stateDir, nats } = flags;
  const adminToken = process.env.PATHFINDER_ADMIN_TOKEN?.trim();
  // Most likely a secret that was not filled in. Going on without it would open the server.
  if (adminToken === '') throw invalidArgument('PATHFINDER_ADMIN_TOKEN is set but empty');
  if (host === '') throw invalidArgument('--host must not be empty');
  if (demo && (load ?? stateDir ?? nats ?? flags.chain) !== undefined) {
    throw invalidArgument('--demo cannot be used with --load, --state-dir, --nats or --chain');
  }
  if (flags.exclude?.length && flags.hub === 'v1') {
    throw invalidArgument('--exclude needs a Circles v2 network: add --hub v2, or leave it out');
  }
  if (filesFrom !== undefined && !statSync(filesFrom, { throwIfNoEntry: false })?.isDirectory()) {
    throw invalidArgument(`--files-from must name a folder, got ${filesFrom}`);
  }
  return {
    version,
    host,
    port: flags.port,
    threads: flags.threads,
    queue: flags.queue,
    load,
    demo: demo ? flags.hub : undefined,
    excluded: flags.exclude,
    adminFrom: flags.adminFrom,
    adminToken,
    filesFrom,
    stateDir,
    timeoutMs: flags.timeout,
    idleTimeoutMs: flags.idleTimeout,
    maxAgeMs: flags.maxAge,
    corsOrigins: flags.corsOrigin?.map(plainOrigin) ?? ['*'],
    // Not a parser for commander, whose complaint would repeat the secret.
    forwardTo: flags.forwardTo ? new SecretUrl(flags.forwardTo, '--forward-to') : undefined,
    trustProxy: flags.trustProxy || undefined,
    chain: toFollowOptions(flags),
    nats: nats && { urls: natsUrls(nats), name: flags.natsName, copies: flags.natsCopies },
  };
}

/** As a browser writes it. */
function plainOrigin(text: string): string {
  return text.replace(/\/$/, '').toLowerCase();
}

function switchOf(text: string): boolean | undefined {
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  return /^(0|false|no|off|)$/i.test(text) ? false : undefined;
}

function switchOrList(text: string, earlier: string[] | boolean | undefined): string[] | boolean {
  return switchOf(text) ?? list(text, Array.isArray(earlier) ? earlier : []);
}

function natsName(text: string): string {
  if (/^[\w-]{1,64}$/.test(text)) return text;
  throw new InvalidArgumentError('Expected up to 64 letters, digits, "_" and "-".');
}

/** Not a parser for commander, whose complaint would repeat a password. */
function natsUrls(texts: string[]): URL[] {
  const urls = texts.map((text) => (text.includes('://') ? text : `nats://${text}`));
  const isValid = (url: string): boolean => /^(nats|tls):\/\/./.test(url) && URL.canParse(url);
  if (urls.length === 0 || !urls.every(isValid)) {
    throw invalidArgument('--nats must be URLs such as nats://127.0.0.1:4222');
  }
  const parsed = urls.map((url) => new URL(url));
  try {
    for (const { username, password } of parsed) decodeURIComponent(`${username}:${password}`);
  } catch {
    throw invalidArgument('--nats must have percent-encoded credentials: write % as %25');
  }
  return parsed;
}

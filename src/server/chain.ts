// A server that follows the chain: what it refuses, and what get_status and the metrics show.
import type { ChainFeed } from '../chain/chain-feed.js';
import type { FeedStatus } from '../chain/status.js';
import { ServiceError } from '../core/service-error.js';
import type { Engine } from '../engine/engine.js';
import type { ChangeLog } from '../store/change-log.js';
import { memoryLog } from '../store/memory-log.js';
import { described, nullable, object, optional } from './json-types/compounds.js';
import type { ValueOf } from './json-types/json-type.js';
import { integer, number, oneOf, text } from './json-types/scalars.js';

/** A payment is mined a little after the block that it was computed for. */
export const LOOK_AHEAD_SECONDS = 120;

/** The chain is the log of changes, so the server needs none of its own. */
export function chainLog(chain: ChainFeed, engine: Engine, stateDir?: string): ChangeLog {
  const kind = stateDir === undefined ? 'memory' : 'directory';
  return {
    ...memoryLog(engine),
    status: () => ({ kind, connected: true, behind: false }),
    close: () => chain.close(),
  };
}

/** For a load or an update, which the next block would build on. */
export function chainRefusal(chain: ChainFeed | undefined): ServiceError | undefined {
  const message = 'this server follows the chain (--chain), so it takes no loads or updates';
  return chain && new ServiceError('FORBIDDEN', message);
}

const catchingUp = object({
  fromBlock: integer(),
  block: integer(),
  toBlock: integer(),
  percent: number,
  logs: integer(),
  logsPerSecond: number,
  blocksPerSecond: number,
  secondsLeft: nullable(number),
});

export const chainStatusType = object({
  hub: oneOf('v1', 'v2'),
  block: nullable(integer(), 'The block that answers are for'),
  head: nullable(integer(), "The node's newest block"),
  lagSeconds: nullable(number, 'The age of the block that answers are for'),
  lastError: nullable(text, 'Null once the server has got past it'),
  progress: optional(catchingUp, 'Only while it catches up'),
  checkpointBlock: nullable(integer()),
  reorgs: integer(),
  mismatches: described(integer(), "Rows that differed from the Hub's own, and were mended"),
});

export function chainStatus(chain: ChainFeed): ValueOf<typeof chainStatusType> {
  const status = chain.status();
  return {
    hub: status.hubVersion,
    block: status.block?.number ?? null,
    head: status.head ?? null,
    lagSeconds: lagOf(status) ?? null,
    lastError: status.lastError ?? null,
    progress: status.progress,
    checkpointBlock: status.checkpointBlock ?? null,
    reorgs: status.counts.reorgs,
    mismatches: status.counts.mismatches,
  };
}

function lagOf({ block }: FeedStatus): number | undefined {
  return block?.timestamp ? Math.max(0, Date.now() - 1000 * block.timestamp) / 1000 : undefined;
}

type ChainMetric = [name: string, help: string, read: (status: FeedStatus) => number | undefined];

export const CHAIN_GAUGES: ChainMetric[] = [
  ['block', 'The block that answers are for', ({ block }) => block?.number],
  ['head', "The node's newest block", ({ head }) => head],
  ['lag_seconds', 'Age of the block that answers are for', lagOf],
  ['read_block', 'The last block read', ({ progress, block }) => progress?.block ?? block?.number],
  ['checkpoint_block', 'Block of the newest checkpoint', ({ checkpointBlock }) => checkpointBlock],
  ['failing', 'Whether get_status shows an error', ({ lastError }) => Number(!!lastError)],
  ['last_error_timestamp_seconds', 'Time of the last error', (s) => (s.lastErrorAt ?? 0) / 1000],
];

export const CHAIN_COUNTERS: ChainMetric[] = [
  ['requests_total', 'Requests to the nodes', ({ counts }) => counts.requests],
  ['errors_total', 'Errors in following the chain', ({ counts }) => counts.errors],
  ['reorgs_total', 'Reorgs that dropped a block of ours', ({ counts }) => counts.reorgs],
  ['checked_rows_total', "Rows held against the Hub's own", ({ counts }) => counts.checkedRows],
  ['mismatches_total', 'Rows that differed, and were mended', ({ counts }) => counts.mismatches],
];

// The thread that follows the chain, so that parsing logs and storing checkpoints delay no query.
import { workerData } from 'node:worker_threads';
import type { Logger } from '../core/logger.js';
import { connectToParent } from '../engine/threads/channel.js';
import { encodeImage } from '../formats/binary/graph-image.js';
import { LiveFollower, type NetworkSink } from './live.js';
import type { FeedHandlers, FollowerHandlers } from './messages.js';
import type { FollowOptions } from './options.js';

const REPORT_MS = 100;

let follower: LiveFollower | undefined;

const handlers: FollowerHandlers = { start, stop: async () => follower?.stop() };
const feed = connectToParent<FeedHandlers>(handlers);

const sink: NetworkSink = {
  replace: (network, block) => feed.call('replace', { bytes: encodeImage(network), block }),
  apply: (change, block) => feed.call('apply', { change, block }),
};

const logger: Logger = {
  debug: logAt('debug'),
  info: logAt('info'),
  warn: logAt('warn'),
  error: logAt('error'),
};

function logAt(level: keyof Logger): Logger[typeof level] {
  return (facts, message) => feed.notify('log', { level, facts, message });
}

async function start(): Promise<void> {
  const started = new LiveFollower(workerData as FollowOptions, sink, logger);
  follower = started;
  await started.start();
  const report = (): void => feed.notify('report', started.status());
  report();
  setInterval(report, REPORT_MS);
}

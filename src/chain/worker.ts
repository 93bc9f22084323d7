// The thread that follows the chain, so that parsing logs and storing checkpoints delay no query.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Logger } from '../core/logger.js';
import { messageOf } from '../core/service-error.js';
import { encodeImage } from '../formats/binary/graph-image.js';
import { LiveFollower, type NetworkSink } from './live.js';
import type { Delivery, FromFollower, ToFollower } from './messages.js';
import type { FollowOptions } from './options.js';

const REPORT_MS = 100;

const port = parentPort as MessagePort;
const send = (message: FromFollower): void => port.postMessage(message);
const logAt =
  (level: keyof Logger): Logger[typeof level] =>
  (facts, message) =>
    send({ kind: 'log', level, facts, message });
const logger = {
  debug: logAt('debug'),
  info: logAt('info'),
  warn: logAt('warn'),
  error: logAt('error'),
};

let onApplied: (failure: string | undefined) => void;

function deliver(delivery: Delivery, moved: ArrayBuffer[] = []): Promise<void> {
  return new Promise((resolve, reject) => {
    onApplied = (failure) => (failure === undefined ? resolve() : reject(new Error(failure)));
    port.postMessage(delivery, moved);
  });
}

const sink: NetworkSink = {
  replace(network, block) {
    const image = encodeImage(network);
    return deliver({ kind: 'replace', image, block }, [image.buffer as ArrayBuffer]);
  },
  update: (change, block) => deliver({ kind: 'update', change, block }),
};

try {
  const follower = new LiveFollower(workerData as FollowOptions, sink, logger);
  port.on('message', (message: ToFollower) => {
    if (message.kind === 'applied') onApplied(message.failure);
    else void follower.stop().finally(() => process.exit());
  });
  await follower.start();
  const report = (): void => send({ kind: 'status', status: follower.status() });
  report();
  setInterval(report, REPORT_MS);
  send({ kind: 'started' });
} catch (error) {
  send({ kind: 'refused', message: messageOf(error) });
}

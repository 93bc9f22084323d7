// Preloaded into a server, this makes a worker misbehave on queries with a marked `max_hops`. Real
// queries end in milliseconds, so a test could not otherwise be sure to catch one while it runs.
import { parentPort, workerData as flags } from 'node:worker_threads';

export const FAULTS = {
  /** Does not begin until it is cancelled or its time is up. */
  stall: 1001,
  /** The same, after its first early answer. */
  stallAfterFirstLine: 1002,
  die: 1003,
  /** Begins, and never answers. */
  hang: 1004,
};

function waitForCancel(deadline) {
  const now = () => Number(process.hrtime.bigint()) / 1e6;
  while (Atomics.load(flags, 0) === 0 && now() < deadline + 5) {
    Atomics.wait(flags, 0, 0, 2);
  }
}

if (parentPort && flags instanceof Int32Array) {
  const [on, post] = [parentPort.on.bind(parentPort), parentPort.postMessage.bind(parentPort)];
  let task;
  const fault = () => task?.query?.request?.maxHops;
  parentPort.on = (event, listener) =>
    on(event, (message) => {
      task = message.input;
      if (fault() === FAULTS.die) process.exit(1);
      if (fault() === FAULTS.stall) waitForCancel(task.deadline);
      listener(message);
    });
  parentPort.postMessage = (message, moved) => {
    while (fault() === FAULTS.hang) Atomics.wait(flags, 0, Atomics.load(flags, 0));
    post(message, moved);
    if (fault() === FAULTS.stallAfterFirstLine) waitForCancel(task.deadline);
  };
}

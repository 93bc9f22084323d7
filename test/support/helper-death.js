// Preloaded into a server, this ends the builder's second thread right after it has claimed a job,
// if the file that HELPER_DEATH names exists. It removes the file.
import { existsSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { basename } from 'node:path';

const marker = process.env.HELPER_DEATH;
const script = basename(process.argv[1]);
const claim = Atomics.compareExchange;

if (script === 'builder-worker.js') {
  os.availableParallelism = () => 2;
  syncBuiltinESMExports();
  // Leaves the job to the second thread, however long that takes to start.
  Atomics.compareExchange = (state, ...rest) => {
    while (existsSync(marker)) Atomics.wait(state, 0, Atomics.load(state, 0), 5);
    return claim(state, ...rest);
  };
} else if (script === 'helper-worker.js') {
  Atomics.compareExchange = (...args) => {
    const before = claim(...args);
    if (!existsSync(marker)) return before;
    rmSync(marker);
    process.exit(1);
  };
}

// Preloaded into a server, this ends the builder's second thread when it is given its lists, if the
// file that PACKER_DEATH names exists. It removes the file.
import { existsSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { basename } from 'node:path';
import { parentPort } from 'node:worker_threads';

const marker = process.env.PACKER_DEATH;
const script = basename(process.argv[1]);

if (script === 'builder-worker.js') {
  os.availableParallelism = () => 2;
  syncBuiltinESMExports();
} else if (script === 'packer-worker.js' && existsSync(marker)) {
  rmSync(marker);
  parentPort.once('message', () => process.exit(1));
}

import { accessSync, constants, rmSync, statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import type { Command } from 'commander';
import { progressText, type SyncProgress } from '../chain/progress.js';
import { PathfinderError } from '../core/errors.js';
import type { Logger } from '../core/logger.js';
import { type ChainFlags, chainOptions, toChainOptions } from './chain-flags.js';
import { wholeNumber } from './flags.js';
import { clearProgress, showProgress } from './progress.js';

/** Away from a terminal, progress is a line now and then. */
const PROGRESS_LINE_MS = 10_000;

const WRITTEN = {
  v1: { format: 'chain-sync', ending: '.sync' },
  v2: { format: 'v2-json', ending: '.json' },
};

interface SyncFlags extends ChainFlags {
  block?: number;
  load?: string;
}

export function addSyncCommand(program: Command): void {
  const command = program
    .command('sync')
    .description('read the chain into a network file, or bring that file up to date')
    .argument('<file>', 'the file to write; if it exists, reading goes on from its block')
    .option('--block <n>', 'stop at this block, not the newest', wholeNumber(0))
    .option('--load <file>', 'start from this network, if it is newer than the file');
  for (const option of chainOptions()) command.addOption(option);
  command.action(sync);
}

async function sync(path: string, flags: SyncFlags): Promise<void> {
  const options = toChainOptions(flags);
  const [{ syncLedger }, { checkReplaceable, syncedFileBytes }, { saveFile }] = await Promise.all([
    import('../chain/sync.js'),
    import('../chain/storage/synced-file.js'),
    import('./save-file.js'),
  ]);
  checkWritable(path);
  const exists = (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 0;
  if (exists) checkReplaceable(path);
  else await warnOfOtherEnding(path, flags.hub);
  const partial = `${path}.partial`;
  const files = [exists ? path : undefined, flags.load].filter((file) => file !== undefined);
  const job = { block: flags.block, files, partial, logger, onProgress: progressShower() };
  const ledger = await syncLedger(options, job);
  await saveFile(path, syncedFileBytes(path, ledger));
  rmSync(partial, { force: true });
  clearProgress();
  const { number, timestamp } = ledger.block;
  const time = new Date(1000 * timestamp).toISOString().replace('.000', '');
  console.log(`${path} is at block ${number}, of ${time}`);
}

/** Before hours of reading, not after. */
function checkWritable(path: string): void {
  if (path === '-') throw new PathfinderError('INVALID_ARGUMENT', 'sync needs a file, not -');
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch {
    throw new PathfinderError('INVALID_FILE', `${path}: its folder is missing or not writable`);
  }
}

/** Any name is allowed, but it does not choose the format as it does for `convert`. */
async function warnOfOtherEnding(path: string, hub: ChainFlags['hub']): Promise<void> {
  const { plainNameOf } = await import('./graph-files.js');
  const { format, ending } = WRITTEN[hub];
  if (['', ending].includes(extname(plainNameOf(path)))) return;
  warn({}, `${path} will hold ${format}, whatever its name; such a file usually ends in ${ending}`);
}

function progressShower(): (progress: SyncProgress) => void {
  let printedAt = performance.now();
  return (progress) => {
    showProgress('Syncing', progressText(progress));
    if (process.stderr.isTTY || performance.now() - printedAt < PROGRESS_LINE_MS) return;
    printedAt = performance.now();
    console.error(`Syncing: ${progressText(progress)}`);
  };
}

function warn(facts: object, message: string): void {
  clearProgress();
  const { error, ...others } = facts as { error?: string };
  const details = Object.entries(others).filter(([, value]) => value !== undefined);
  const detail = error ?? details.map((pair) => pair.join(' ')).join(', ');
  console.error(`warning: ${message}${detail && `: ${detail}`}`);
}

const ignore = (): void => undefined;
const logger: Logger = { debug: ignore, info: ignore, warn, error: warn };

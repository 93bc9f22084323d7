import { type Command, Option } from 'commander';
import { PathfinderError } from '../core/errors.js';
import type { GraphFormat } from '../formats/detect-format.js';
import type { GraphTable } from '../models/tables.js';
import { generateNetwork, MAX_SYNTHETIC_SAFES } from '../synthetic/v1.js';
import {
  generateV2Network,
  MAX_SYNTHETIC_AVATARS,
  MIN_SYNTHETIC_AVATARS,
} from '../synthetic/v2/network.js';
import { forceOption, outputFormatOption, wholeNumber } from './flags.js';
import { showProgress } from './progress.js';

const DEFAULT_SAFES = 130_000;
const DEFAULT_AVATARS = 16_000;

interface GenerateFlags {
  readonly hub?: 'v1' | 'v2';
  readonly safes?: number;
  readonly avatars?: number;
  readonly seed: number;
  readonly to?: GraphFormat;
  readonly force?: boolean;
}

export function addGenerateCommand(program: Command): void {
  program
    .command('generate')
    .description('write a synthetic network shaped like Circles')
    .argument('<out>', 'the file to write, or - for standard output')
    .addOption(
      new Option('--hub <version>', 'the version of Circles (default: v1)').choices(['v1', 'v2']),
    )
    .option(
      '--safes <count>',
      `for v1, the number of accounts (default: ${DEFAULT_SAFES})`,
      wholeNumber(1, MAX_SYNTHETIC_SAFES),
    )
    .option(
      '--avatars <count>',
      `for v2, the number of avatars (default: ${DEFAULT_AVATARS})`,
      wholeNumber(MIN_SYNTHETIC_AVATARS, MAX_SYNTHETIC_AVATARS),
    )
    .option('--seed <number>', 'the same seed gives the same bytes', wholeNumber(0), 1)
    .addOption(outputFormatOption())
    .addOption(forceOption())
    .action(runGenerate);
}

async function runGenerate(output: string, flags: GenerateFlags): Promise<void> {
  const { formatToWrite, saveGraphFile } = await import('./graph-files.js');
  const { confirmReplacing } = await import('./confirm.js');
  const isV2 = asksForV2(flags);
  const format = formatToWrite(output, isV2 ? 'v2' : 'v1', flags.to);
  await confirmReplacing(output, flags.force);
  showProgress('Generating');
  const { safes = DEFAULT_SAFES, avatars = DEFAULT_AVATARS, seed } = flags;
  const table: GraphTable = isV2
    ? generateV2Network({ avatars, seed })
    : generateNetwork({ safes, seed });
  await saveGraphFile(output, table, format);
}

/** Flags that only v2 has say so as well as `--hub` does. */
function asksForV2({ hub, safes, avatars, to }: GenerateFlags): boolean {
  const isV2 = hub ? hub === 'v2' : avatars !== undefined || to === 'v2-json';
  if ((isV2 ? safes : avatars) === undefined) return isV2;
  const message = '--safes is the size of a v1 network, and --avatars that of a v2 network';
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

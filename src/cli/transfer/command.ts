import { Option, type Command } from 'commander';
import { parseAddress } from '../../core/address.js';
import type { GraphFormat } from '../../formats/detect-format.js';
import { encodeText } from '../../formats/io/text.js';
import { OPTION_NAMES } from '../../models/options.js';
import { transferToJson } from '../../transfer/json/transfer.js';
import type { TransferRequest } from '../../transfer/types.js';
import { duration, forceOption, inputFormatOption, upperBound } from '../flags.js';
import { oldJson } from '../old-forms.js';
import { print } from '../output.js';
import { showProgress } from '../progress.js';
import { transferDot } from './dot.js';
import { amountOf, checkFlagsSuit, type V2Flags, v2Options } from './flags.js';
import { transferText } from './text.js';

interface TransferFlags extends Omit<TransferRequest, 'from' | 'to'>, V2Flags {
  readonly graph: string;
  readonly format?: GraphFormat;
  /** Milliseconds. */
  readonly timeout?: number;
  readonly json?: boolean;
  readonly oldJson?: boolean;
  readonly dot?: string;
  readonly force?: boolean;
}

export function addTransferCommand(program: Command): void {
  const command = program
    .command('transfer')
    .description('find a payment in a graph file')
    .argument('<from>', "the payer's address")
    .argument('<to>', "the payee's address")
    .requiredOption('--graph <file>', 'a graph file')
    .addOption(inputFormatOption('--format'))
    .option('--value <amount>', 'wei, or CRC as in 12.5crc (default: the most)', (text) =>
      amountOf(text, '--value'),
    )
    .option('--max-transfers <count>', 'use at most this many steps', upperBound)
    .option('--max-hops <count>', 'use only routes of at most this many steps', upperBound)
    .option('--prune', 'try harder to use few steps')
    .option('--explain', 'say what keeps the payment from being larger')
    .option('--calldata', 'add what the payer must send to the Hub, and a gas estimate')
    .option('--timeout <time>', 'settle for the best answer by then, such as 2s or 50ms', duration)
    .option('--json', 'print the result of compute_transfer')
    .option('--dot <file>', 'also write the payment as a Graphviz graph')
    .addOption(forceOption())
    .addOption(new Option('--old-json').hideHelp())
    .action(runTransfer);
  for (const option of v2Options()) command.addOption(option);
}

async function runTransfer(from: string, to: string, flags: TransferFlags): Promise<void> {
  // A typing error should show before the wait for a large file.
  parseAddress(from, 'from');
  parseAddress(to, 'to');
  const { graphOf, openGraphFile } = await import('../graph-files.js');
  const { saveFile } = await import('../save-file.js');
  const { computeTransfer } = await import('../../transfer/compute-transfer.js');
  const { confirmReplacing } = await import('../confirm.js');
  if (flags.dot !== undefined) await confirmReplacing(flags.dot, flags.force);

  const file = openGraphFile(flags.graph, flags.format);
  checkFlagsSuit(flags, file.table.kind);
  const graph = graphOf(file, { excluded: flags.exclude });
  showProgress('Searching');
  const { value, maxTransfers, maxHops, prune, explain, calldata } = flags;
  const options = Object.fromEntries(OPTION_NAMES.map((name) => [name, flags[name]]));
  const request = { from, to, value, maxTransfers, maxHops, prune, explain, calldata, ...options };
  const transfer = computeTransfer(graph, request, { timeoutMs: flags.timeout });

  if (flags.dot !== undefined) await saveFile(flags.dot, [encodeText(transferDot(transfer))]);
  if (flags.dot === '-') return;
  if (flags.json) await print([transferToJson(transfer), '\n']);
  else if (flags.oldJson) await print([oldJson(transfer), '\n']);
  else await print([transferText(transfer, request, process.stdout.columns), '\n']);
}

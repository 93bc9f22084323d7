// `pathfinder inspect`: its flags, and its summary as text.
import type { Command } from 'commander';
import type { GraphFormat } from '../../formats/detect-format.js';
import { formatCrc } from '../../formats/io/amount-text.js';
import { inputFormatOption } from '../flags.js';
import { alignColumns, counted, print } from '../output.js';
import type { GraphSummary } from './summary.js';

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('check a graph file or a backup, and summarise it')
    .argument('<file>', "a graph file, or a server's graph.state")
    .addOption(inputFormatOption('--format'))
    .option('--json', 'print JSON')
    .action(async (path: string, flags: { format?: GraphFormat; json?: boolean }) => {
      const { summarise } = await import('./summary.js');
      const summary = summarise(path, flags.format);
      await print([flags.json ? JSON.stringify(summary) : summaryText(summary), '\n']);
    });
}

function summaryText(summary: GraphSummary): string {
  const { format, hub, block, timestamp, changedAt, busiest, totalBalance, ...counts } = summary;
  const rows = [['Format', format]];
  if (changedAt) rows.push(['Changed at', changedAt]);
  if (hub) rows.push(['Hub', hub]);
  if (timestamp) {
    const time = new Date(1000 * timestamp).toISOString().replace('.000', '');
    rows.push(['Block', `${block}, of ${time}`]);
  }
  for (const [key, count] of Object.entries(counts)) {
    const words = key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    rows.push([words[0].toUpperCase() + words.slice(1), count.toLocaleString('en-US')]);
  }
  if (totalBalance) rows.push(['Total balance', `${formatCrc(BigInt(totalBalance))} CRC`]);
  busiest.forEach(({ address, links }, rank) => {
    rows.push([rank === 0 ? 'Busiest' : '', `${address}  ${counted(links, 'link')}`]);
  });
  return alignColumns(rows).join('\n');
}

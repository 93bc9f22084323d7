// A payment as a Graphviz drawing.
import type { Transfer } from '../../transfer/types.js';
import { describeStep } from '../../transfer/wording.js';
import { crc, shorten } from './text.js';

export function transferDot({ transferSteps }: Transfer): string {
  const accounts = new Set(transferSteps.flatMap(({ from, to }) => [from, to]));
  const roles = new Map<string, string>();
  for (const { to, mint } of transferSteps) {
    if (mint === 'router') roles.set(to, '\\nrouter');
    if (mint === 'collateral') roles.set(to, '\\ngroup');
  }
  const nodes = [...accounts].map(
    (account) => `  "${account}" [label="${shorten(account)}${roles.get(account) ?? ''}"];\n`,
  );
  const edges = transferSteps.map((step, i) => {
    const { from, to, tokenOwner, value } = step;
    const lines = [`${i + 1}: ${crc(value)}`, `of ${tokenOwner}`, describeStep(step)];
    const label = lines
      .filter((line) => line)
      .map(shorten)
      .join('\\n');
    return `  "${from}" -> "${to}" [label="${label}"];\n`;
  });
  return `digraph transfer {\n  rankdir=LR;\n  node [shape=box];\n${nodes.join('')}${edges.join('')}}\n`;
}

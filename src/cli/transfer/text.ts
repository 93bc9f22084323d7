// A payment for people to read: a table of its steps, and their explanation.
import { formatCrc } from '../../formats/io/amount-text.js';
import type { Transaction } from '../../models/transaction.js';
import type { TransferStep } from '../../models/types.js';
import type { Transfer, TransferRequest } from '../../transfer/types.js';
import { describeBottleneck, describeLimit, describeStep } from '../../transfer/wording.js';
import { alignColumns, counted } from '../output.js';

/** The width of a table with whole addresses and amounts of ordinary size. */
const FULL_WIDTH = 164;
/** What the notes on mints and unwraps add to it. */
const NOTE_WIDTH = 88;

const PURPOSES: Record<Transaction['purpose'], string> = {
  approve: 'Approve the payer as their own operator',
  unwrap: 'Unwrap',
  pay: 'Pay with operateFlowMatrix',
  wrap: 'Wrap the rest again',
};

/** Cuts the middle out of every address. */
export function shorten(text: string): string {
  return text.replace(/\b(0x[\da-f]{6})[\da-f]{30}([\da-f]{4})\b/gi, '$1…$2');
}

/** Addresses are shortened only for a terminal that is too narrow for them. */
export function transferText(
  transfer: Transfer,
  request: TransferRequest,
  width = Infinity,
): string {
  const { transferSteps, bottlenecks = [] } = transfer;
  const fullWidth = FULL_WIDTH + (transferSteps.some(describeStep) ? NOTE_WIDTH : 0);
  const fit = (text: string): string => (width < fullWidth ? shorten(text) : text);
  const paragraphs: string[][] = [];
  if (transferSteps.length > 0) paragraphs.push(stepTable(transferSteps, fit));
  paragraphs.push(outcome(transfer, request));
  // Where one of the request's own limits binds, the network's bottlenecks are not the cause.
  const isHeldByLimit = transfer.limitedBy === 'max_transfers' || transfer.limitedBy === 'max_hops';
  if (bottlenecks.length > 0 && !isHeldByLimit) {
    const sentences = bottlenecks.map((part) => `  ${fit(describeBottleneck(part, formatCrc))}`);
    paragraphs.push(['Bottlenecks of the network, largest first:', ...sentences]);
  }
  paragraphs.push(...calls(transfer));
  return paragraphs.map((lines) => lines.join('\n')).join('\n\n');
}

function calls({ calldata, gasEstimate = 0, transactions, warning }: Transfer): string[][] {
  if (!calldata) return [];
  const gas = `for about ${gasEstimate.toLocaleString('en-US')} gas`;
  const warnings = warning ? [[`Warning: ${warning}.`]] : [];
  if (!transactions)
    return [[`The call of the Hub's transferThrough, ${gas}:`, calldata], ...warnings];
  const numbered = transactions.map(({ purpose, to, data }, i) => {
    const cost = purpose === 'pay' ? `, ${gas}` : '';
    return [`${i + 1}. ${PURPOSES[purpose]}${cost}. Send to ${to}:`, data];
  });
  return [['The payer sends these transactions, in order.'], ...numbered, ...warnings];
}

function stepTable(steps: readonly TransferStep[], fit: (text: string) => string): string[] {
  const amounts = alignPoints(steps.map((step) => step.value));
  const rows = steps.map((step, i) => {
    const addresses = [step.from, step.to, step.tokenOwner].map(fit);
    return [String(i + 1).padStart(4), ...addresses, amounts[i], fit(describeStep(step))];
  });
  const note = steps.some(describeStep) ? 'Note' : '';
  return alignColumns([['Step', 'From', 'To', 'Token of', 'CRC', note], ...rows]);
}

function outcome(transfer: Transfer, request: TransferRequest): string[] {
  const { value } = request;
  const { maxFlowValue, transferSteps, limitedBy, noRoute, debug } = transfer;
  const isShort = value !== undefined && value > maxFlowValue;
  const amount = crc(maxFlowValue) + (isShort ? ` of the ${crc(value)} asked for` : '');
  const isUnexplainedZero = maxFlowValue === 0n && limitedBy === 'network' && !noRoute;
  return [
    `Pays ${amount} in ${counted(transferSteps.length, 'step')}.`,
    isUnexplainedZero
      ? `${debug[0].toUpperCase()}${debug.slice(1)}.`
      : describeLimit(transfer, formatCrc, request),
  ];
}

export function crc(wei: bigint): string {
  return `${formatCrc(wei)} CRC`;
}

/** Amounts in CRC, indented so that their decimal points line up. */
function alignPoints(amounts: readonly bigint[]): string[] {
  const texts = amounts.map(formatCrc);
  const wholeDigits = (text: string): number => text.split('.')[0].length;
  const most = texts.reduce((digits, text) => Math.max(digits, wholeDigits(text)), 0);
  return texts.map((text) => ' '.repeat(most - wholeDigits(text)) + text);
}

// How amounts and accounts look. Intl reads decimal strings exactly, so no digit passes through a
// float, and it rounds down, so the page never promises more than there is.
import { WEI_PER_CRC } from '../src/core/amount.js';
import { formatCrc } from '../src/formats/io/amount-text.js';
import type { GraphStatus } from './wire.js';

/** The page is in English, and amounts are typed with a decimal point. */
const LOCALE = 'en';
const CENT = WEI_PER_CRC / 100n;
const BEYOND_TRILLIONS = 10n ** 15n * WEI_PER_CRC;

function crcFormat(options: Intl.NumberFormatOptions): (wei: bigint) => string {
  const format = new Intl.NumberFormat(LOCALE, { roundingMode: 'trunc', ...options });
  return (wei) => format.format(formatCrc(wei) as `${number}`);
}

const twoDecimals = crcFormat({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const twoDigits = crcFormat({ maximumSignificantDigits: 2 });
const threeDigits = crcFormat({ notation: 'compact', maximumSignificantDigits: 3 });
const scientific = crcFormat({ notation: 'scientific', maximumSignificantDigits: 2 });

export function compactCrc(wei: bigint): string {
  if (wei > 0n && wei < CENT) return '<0.01';
  return wei < BEYOND_TRILLIONS ? threeDigits(wei) : scientific(wei);
}

export function roundedCrc(wei: bigint): string {
  return wei < CENT ? twoDigits(wei) : twoDecimals(wei);
}

export function formatCount(count: number): string {
  return count.toLocaleString(LOCALE);
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** For the sizes of shapes only. */
export function fraction(part: bigint, whole: bigint): number {
  return whole === 0n ? 0 : Number(part) / Number(whole);
}

export function percentage(part: bigint, whole: bigint): string {
  const percent = (100n * part) / whole;
  return percent === 0n && part > 0n ? 'under 1%' : `${percent}%`;
}

export function shortAddress(address: string): string {
  return `${address.slice(0, 6)}…${address.slice(-4)}`;
}

/** An account and its token share a colour, which is the same in every payment. */
export function colourOf(address: string): { '--hue': string; '--tone': string } {
  let hash = 0;
  for (const digit of address.toLowerCase()) {
    hash = Math.imul(hash ^ digit.charCodeAt(0), 0x01000193) >>> 0;
  }
  return { '--hue': String(hash % 360), '--tone': String(((hash >>> 16) % 3) - 1) };
}

/** Such as "51–100 of 1,000". */
export function pageRange(page: number, pageSize: number, total: number): string {
  const last = Math.min((page + 1) * pageSize, total);
  return `${formatCount(page * pageSize + 1)}–${formatCount(last)} of ${formatCount(total)}`;
}

const SECONDS_IN = { year: 31_557_600, day: 86_400, hour: 3600, minute: 60 };

/** In the largest unit of which there are at least two. */
export function duration(seconds: number): string {
  const [unit, size] = Object.entries(SECONDS_IN).find(([, size]) => seconds >= 2 * size) ?? [
    'second',
    1,
  ];
  return counted(Math.floor(Math.max(0, seconds) / size), unit);
}

/** By the server's clock. Without a block, all that is known is when the data came. */
export function dataAge({ block, timestamp, changedAt, ageSeconds }: GraphStatus): string {
  if (!timestamp) return `loaded or updated ${duration(ageSeconds)} ago`;
  const age = duration(Date.parse(changedAt) / 1000 + ageSeconds - timestamp);
  return `${block ? `block ${formatCount(block)},` : 'data'} ${age} old`;
}

const DATE = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeZone: 'UTC' });
const END_OF_9999 = 253_402_300_800;

export function formatExpiry(seconds = Infinity): string {
  return seconds < END_OF_9999 ? DATE.format(1000 * seconds) : 'Never';
}

// The flags of `transfer` that need a Circles v2 network, and the amounts that people type.
import { InvalidArgumentError, Option } from 'commander';
import { isAddress } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import { parseAmount, parseCrc } from '../../formats/io/amount-text.js';
import { NETWORK_NAMES } from '../../models/model.js';
import { optionInUse } from '../../models/options.js';
import type { NetworkKind, V2Options } from '../../models/types.js';
import { addressList } from '../flags.js';

type Balances = NonNullable<V2Options['simulatedBalances']>;
type Trusts = NonNullable<V2Options['simulatedTrusts']>;

export interface V2Flags extends V2Options {
  readonly exclude?: readonly string[];
}

export function v2Options(): Option[] {
  const addresses = (flag: string, description: string): Option =>
    new Option(`${flag} <addresses>`, description).argParser(addressList);
  return [
    new Option('--with-wrap', "count the payer's wrapped balances too"),
    new Option('--quantized', 'deliver each token in multiples of 96 CRC'),
    addresses('--from-tokens', 'the payer spends only these'),
    addresses('--to-tokens', 'the payee receives only these; with the payer as payee, a swap'),
    addresses('--excluded-from-tokens', 'the payer spends none of these'),
    addresses('--excluded-to-tokens', 'the payee receives none of these'),
    new Option('--simulated-balances <list>', 'add HOLDER:TOKEN:AMOUNT').argParser(balances),
    new Option('--simulated-trusts <list>', 'add TRUSTER:TRUSTEE').argParser(trusts),
    addresses('--simulated-consent', 'these count as consenting'),
    addresses('--exclude', 'route through none of these, nor their tokens'),
  ].map((option) => option.helpGroup('On Circles v2 (lists are separated by commas):'));
}

export function checkFlagsSuit(flags: V2Flags, kind: NetworkKind): void {
  const name = optionInUse(flags) ?? (flags.exclude?.length ? 'exclude' : undefined);
  if (kind === 'v2' || name === undefined) return;
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const message = `--${flag} needs a Circles v2 network, and this is ${NETWORK_NAMES[kind]}: leave it out`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

function balances(text: string, earlier: Balances = []): Balances {
  const entries = entriesOf(text, 'HOLDER:TOKEN:AMOUNT').map(([holder, token, amount]) => ({
    holder,
    token,
    amount: amountOf(amount, '--simulated-balances'),
  }));
  return [...earlier, ...entries];
}

function trusts(text: string, earlier: Trusts = []): Trusts {
  const entries = entriesOf(text, 'TRUSTER:TRUSTEE');
  return [...earlier, ...entries.map(([truster, trustee]) => ({ truster, trustee }))];
}

/** Every entry begins with two addresses. */
function entriesOf(text: string, shape: string): string[][] {
  return text.split(',').map((entry) => {
    const parts = entry.split(':').map((part) => part.trim());
    const isWhole = parts.length === shape.split(':').length && parts.slice(0, 2).every(isAddress);
    if (isWhole) return parts;
    throw new InvalidArgumentError(`Expected ${shape}, with addresses of 40 hex digits.`);
  });
}

/** Wei, or CRC as in `12.5crc`. */
export function amountOf(text: string, flag: string): bigint {
  const crc = /^(.*?) ?crc$/i.exec(text)?.[1];
  const mistake = mistakeIn(crc ?? text, crc !== undefined);
  if (mistake) throw new InvalidArgumentError(mistake);
  return crc === undefined ? parseAmount(text, flag) : parseCrc(crc, flag);
}

/** What is wrong with a number as people type it, where a general complaint would mislead. */
function mistakeIn(number: string, isCrc: boolean): string | undefined {
  if (/^\d*,\d+$/.test(number)) {
    // A comma marks the decimals in some countries and the thousands in others, so we do not guess.
    const fraction = `${number.replace(',', '.')}crc`;
    const whole = `${number.replace(',', '')}${isCrc ? 'crc' : ''}`;
    const advice = /\d,\d{3}$/.test(number)
      ? `${whole} or ${fraction}, whichever you mean`
      : fraction;
    return `An amount takes no comma. Write ${advice}.`;
  }
  if (/^[\d.]+([,_' ][\d.]+)+$/.test(number)) return 'Write the digits with no separators.';
  if (/^[\d.]+e[+-]?\d+$/i.test(number)) {
    return 'An amount takes no exponent. Write all of its digits, or CRC as in 12.5crc.';
  }
  if (!isCrc && /^\d*\.\d*$/.test(number))
    return `Wei have no fractions. For CRC, write ${number}crc.`;
  if (/^(?!0x)[\d.]+ ?[a-z]+$/i.test(number)) return 'The only unit is crc. A bare number is wei.';
  return undefined;
}

// Amounts as text, in wei or in CRC.
import { MAX_AMOUNT, WEI_PER_CRC } from '../../core/amount.js';
import { invalidArgument } from '../../core/errors.js';

const CRC_DECIMALS = 18;
/** Room for 2^256 with leading zeros. Longer text is refused before BigInt spends time on it. */
const MAX_AMOUNT_CHARACTERS = 256;

/** Wei from decimal or `0x` digits. `name` says where they came from; errors never quote them. */
export function parseAmount(text: string, name: string): bigint {
  const tooLong = text.length > MAX_AMOUNT_CHARACTERS;
  if (!/^(\d+|0x[\da-f]+)$/i.test(text)) {
    const isRounded = !tooLong && /^\d+([.,]\d*)?e[+-]?\d+$/i.test(text);
    throw invalidArgument(
      isRounded
        ? `${name} is in scientific notation, so a spreadsheet or another program has probably ` +
            'rounded it; write all of its digits, as text'
        : `${name} must be a whole number of wei, in decimal or 0x digits with no sign, point or separators`,
    );
  }
  const amount = tooLong ? undefined : BigInt(text);
  if (amount === undefined || amount > MAX_AMOUNT) {
    throw invalidArgument(`${name} must be at most 2^256 - 1 wei`);
  }
  return amount;
}

/** Wei from a decimal number of CRC, such as `12.5`. */
export function parseCrc(text: string, name: string): bigint {
  const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!match) throw invalidArgument(`${name} must be a number of CRC, such as 12.5`);
  const [, whole, fraction = ''] = match;
  if (/[^0]/.test(fraction.slice(CRC_DECIMALS))) {
    throw invalidArgument(`${name} is finer than one wei: CRC has ${CRC_DECIMALS} decimals`);
  }
  return parseAmount(whole + fraction.slice(0, CRC_DECIMALS).padEnd(CRC_DECIMALS, '0'), name);
}

/** Wei as CRC, with every digit and no trailing zeros. */
export function formatCrc(wei: bigint): string {
  const fraction = String(wei % WEI_PER_CRC).padStart(CRC_DECIMALS, '0');
  return `${wei / WEI_PER_CRC}.${fraction}`.replace(/\.?0*$/, '');
}

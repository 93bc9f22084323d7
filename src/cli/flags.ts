// What the commands' flags have in common: parsers, variables of the environment, and shared options.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { isAddress } from '../core/address.js';
import { GRAPH_FORMATS, INPUT_FORMATS } from '../formats/detect-format.js';

const MS_PER_UNIT = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
/** The longest that a timer can wait, in whole hours, with room for our margins. */
const MAX_DURATION_HOURS = 500;

/** A flag that can also be given as a variable of the environment, PATHFINDER_ and its name. */
export function flagWithVariable(syntax: string, description: string): Option {
  const option = new Option(syntax, description);
  return option.env(`PATHFINDER_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Whether the option's value comes from the command line or the environment, and is no default. */
export function isGiven(command: Command, name: string): boolean {
  const source = command.getOptionValueSource(name);
  return source === 'cli' || source === 'env';
}

/** A parser for a flag that takes a whole number. */
export function wholeNumber(
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** A parser for an upper bound, which may be as large as anyone likes. */
export function upperBound(text: string): number {
  if (/^\d+$/.test(text)) return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  throw new InvalidArgumentError('Expected a whole number, 0 or more.');
}

/** Milliseconds. A bare number is seconds. */
export function duration(text: string): number {
  const [, number, unit = 's'] = /^(\d+(?:\.\d+)?)(ms|s|m|h)?$/.exec(text) ?? [];
  const ms = Math.round(Number(number) * MS_PER_UNIT[unit as keyof typeof MS_PER_UNIT]);
  if (ms >= 1 && ms <= MAX_DURATION_HOURS * MS_PER_UNIT.h) return ms;
  throw new InvalidArgumentError(
    `Expected a time such as 30s, from 1ms to ${MAX_DURATION_HOURS}h.`,
  );
}

/** A parser for items separated by commas. The flag may also be repeated. */
export function list(text: string, earlier: readonly string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  return [...earlier, ...items.filter((item) => item !== '')];
}

export function addressList(text: string, earlier: readonly string[] = []): string[] {
  const addresses = list(text, earlier);
  if (addresses.every(isAddress)) return addresses;
  throw new InvalidArgumentError('Expected addresses of 40 hex digits, separated by commas.');
}

export function inputFormatOption(flag: string): Option {
  const description = 'the format to read, in place of the one that the content shows';
  return new Option(`${flag} <format>`, description).choices(INPUT_FORMATS);
}

export function outputFormatOption(): Option {
  const description = 'the format to write, in place of the one that the name shows';
  return new Option('--to <format>', description).choices(GRAPH_FORMATS);
}

export function forceOption(): Option {
  return new Option('--force', 'replace an existing file without asking');
}

// The command lines of pathfinder2's server, `cli` and `convert`, put into ours.
import { isAddress } from '../core/address.js';
import { PathfinderError } from '../core/errors.js';
import type { Transfer } from '../transfer/types.js';

const CLI_FORMATS = new Map([
  ['--csv', 'edges-csv'],
  ['--safes', 'safes-binary'],
]);

const CONVERT_FORMATS = new Map([
  ['--safes-json', 'safes-json'],
  ['--safes-bin', 'safes-binary'],
  ['--edges-csv', 'edges-csv'],
  ['--edges-bin', 'edges-binary'],
]);

/** Arguments in an old form, with or without the old program's name, translated. Others unchanged. */
export function translateOldForms(args: readonly string[]): readonly string[] {
  const rest = ['server', 'cli', 'convert'].includes(args[0]) ? args.slice(1) : args;
  const [first = ''] = rest;
  if (CONVERT_FORMATS.has(first)) return translateConvert(rest);
  if (args[0] === 'convert') return args;
  if (args[0] === 'cli' || CLI_FORMATS.has(first) || isAddress(first)) return translateCli(rest);
  const socket = /^(?:\[(.+)\]|(\w[^:]*)):(\d+)$/.exec(first);
  if (!socket) return args;
  const listen = ['--host', socket[1] ?? socket[2], '--port', socket[3]];
  return ['serve', ...listen, ...nameValues(rest.slice(1), ['--queue', '--threads'])];
}

function translateCli(args: readonly string[]): string[] {
  const format = CLI_FORMATS.get(args[0]);
  const [from, to, file, ...rest] = format ? args.slice(1) : args;
  if (!file || !isAddress(from)) {
    throw usage('[--csv | --safes] FROM TO FILE [MAX_HOPS [VALUE [MAX_TRANSFERS]]] [--dot FILE]');
  }
  // The old program takes a negative step limit for none.
  if (/^-\d+$/.test(rest[2])) rest.splice(2, 1);
  const formatFlag = format ? ['--format', format] : [];
  const limits = nameValues(rest, ['--max-hops', '--value', '--max-transfers']);
  return ['transfer', from, to, '--graph', file, '--old-json', ...formatFlag, ...limits];
}

function translateConvert(args: readonly string[]): string[] {
  const [inputFlag, input, outputFlag, output, ...rest] = args;
  const [from, to] = [CONVERT_FORMATS.get(inputFlag), CONVERT_FORMATS.get(outputFlag)];
  const flags = [...CONVERT_FORMATS.keys()].join('|');
  if (!from || !to || !output) throw usage(`convert ${flags} IN ${flags} OUT`);
  return ['convert', input, output, '--from', from, '--to', to, ...rest];
}

/** Gives the leading positional values their flags, and keeps what follows them. */
function nameValues(args: readonly string[], flags: readonly string[]): string[] {
  const [value, ...rest] = args;
  if (args.length === 0 || flags.length === 0 || value.startsWith('--')) return [...args];
  return [flags[0], value, ...nameValues(rest, flags.slice(1))];
}

function usage(form: string): PathfinderError {
  return new PathfinderError('INVALID_ARGUMENT', `expected pathfinder ${form}`);
}

/** What the old `cli` prints: `token` for the token's owner, and steps counted from 0. */
export function oldJson({ maxFlowValue, transferSteps }: Transfer): string {
  return JSON.stringify({
    maxFlowValue: String(maxFlowValue),
    transferSteps: transferSteps.map(({ from, to, tokenOwner, value }, step) => {
      return { from, to, token: tokenOwner, value: String(value), step };
    }),
  });
}

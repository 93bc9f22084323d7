// Flags that mean nothing without another one. They only get a warning: servers of several kinds often
// share one environment.
import type { Command } from 'commander';
import { chainOptions } from '../chain-flags.js';
import { isGiven } from '../flags.js';

const FOLLOWING = ['--poll', '--audit-every'];

/** A sentence for each flag of `serve` that was given and has no effect. */
export function idleFlagWarnings(command: Command): string[] {
  const given = command.options
    .filter((option) => isGiven(command, option.attributeName()))
    .filter((option) => command.getOptionValue(option.attributeName()) !== false)
    .map((option) => `--${option.name()}`);
  return given.flatMap((flag) => {
    const lacking = needsOf(flag).find((anyOf) => !anyOf.some((other) => given.includes(other)));
    return lacking ? [`${flag} has no effect without ${lacking.join(' or ')}`] : [];
  });
}

/** The flag needs one of each list. */
function needsOf(flag: string): string[][] {
  if (flag === '--hub') return [['--chain', '--demo']];
  if (flag === '--checkpoint-every') return [['--chain'], ['--state-dir']];
  if (flag.startsWith('--nats-')) return [['--nats']];
  const isOfChain = FOLLOWING.includes(flag) || chainOptions().some(({ long }) => long === flag);
  return isOfChain ? [['--chain']] : [];
}

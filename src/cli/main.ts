#!/usr/bin/env node
// Commands import what they work with only when they run, so that each starts quickly.
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { PathfinderError } from '../core/errors.js';
import { messageOf } from '../core/service-error.js';
import { addConvertCommand } from './convert.js';
import { addGenerateCommand } from './generate.js';
import { addInspectCommand } from './inspect/command.js';
import { addMaxFlowCommand } from './max-flow.js';
import { translateOldForms } from './old-forms.js';
import { clearProgress } from './progress.js';
import { addServeCommand } from './serve/command.js';
import { addSyncCommand } from './sync.js';
import { addTransferCommand } from './transfer/command.js';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

const program = new Command('pathfinder')
  .description('Finds payments through the Circles trust network, and maximum flows in any graph.')
  .version(version)
  // Commander quotes a mistyped `--flag=value` whole, and the value may be a URL with a key in it.
  .configureOutput({
    outputError: (text, write) => write(text.replace(/(unknown option '[^=\n]*)=.*'/, "$1'")),
  })
  .exitOverride();

addServeCommand(program);
addTransferCommand(program);
addSyncCommand(program);
addConvertCommand(program);
addInspectCommand(program);
addGenerateCommand(program);
addMaxFlowCommand(program);

function exitCodeFor(error: unknown): number {
  // Commander has already printed its message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  console.error(`error: ${messageOf(error)}`);
  const isUsage = error instanceof PathfinderError && error.code === 'INVALID_ARGUMENT';
  return isUsage ? EXIT_USAGE : EXIT_FAILURE;
}

// A reader that has seen enough, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = exitCodeFor(error);
});

async function run(args: readonly string[]): Promise<void> {
  // Or commander would hand a mistyped command to `serve`, as an argument too many.
  const names = ['help', ...program.commands.map((command) => command.name())];
  if (/^[^-]/.test(args[0] ?? '') && !names.includes(args[0])) {
    program.error(`error: unknown command '${args[0]}'; see pathfinder --help`);
  }
  await program.parseAsync(args, { from: 'user' }).finally(clearProgress);
}

try {
  await run(translateOldForms(process.argv.slice(2)));
} catch (error) {
  process.exitCode = exitCodeFor(error);
}

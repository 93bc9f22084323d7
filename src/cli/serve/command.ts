import { constants } from 'node:os';
import type { Command } from 'commander';
import type { ChainFeed } from '../../chain/chain-feed.js';
import { progressText } from '../../chain/progress.js';
import type { Example } from '../../transfer/examples/finder.js';
import { clearProgress, showProgress } from '../progress.js';
import { addServeFlags, toServerOptions, type ServeFlags } from './flags.js';
import { idleFlagWarnings } from './idle-flags.js';

/** Log lines that nobody reads would keep the process alive. */
const LOG_FLUSH_MS = 1000;
const PROGRESS_MS = 250;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve', { isDefault: true })
    .summary('run the JSON-RPC server (the default)')
    .description(
      'Runs the JSON-RPC server. Lists are separated by commas. With PATHFINDER_ADMIN_TOKEN set, ' +
        'loads and updates need that bearer token.',
    );
  addServeFlags(command);
  program.addHelpText('after', () => `\n${command.helpInformation()}`);
  command.action((flags: ServeFlags) =>
    serve(flags, program.version() ?? '', idleFlagWarnings(command)),
  );
}

async function serve(flags: ServeFlags, version: string, warnings: string[]): Promise<void> {
  const options = toServerOptions(flags, version);
  const signalled = firstSignal();
  const [{ createLogger }, { startServer }] = await Promise.all([
    import('./logger.js'),
    import('../../server/server.js'),
  ]);
  const logger = createLogger(flags.logLevel);
  for (const warning of warnings) logger.warn({}, warning);
  void signalled.then((signal) => logger.info({ signal }, 'shutting down'));
  const server = await startServer(options, logger);
  const { url, examples, notice } = server;
  logger.info(
    { url, version, threads: options.threads, forwardTo: options.forwardTo?.origin },
    'listening',
  );
  console.log(`Pathfinder is listening on ${url}`);
  if (notice !== undefined) console.log(notice);
  if (examples.length > 0) console.log(invitation(url, examples[0]));
  if (server.chain && process.stderr.isTTY) showCatchingUp(server.chain);

  await signalled;
  try {
    await server.close();
  } finally {
    setTimeout(() => process.exit(), LOG_FLUSH_MS).unref();
  }
}

function showCatchingUp(chain: ChainFeed): void {
  const show = (): void => {
    const { progress } = chain.status();
    if (progress) showProgress('Catching up', progressText(progress));
    else clearProgress();
  };
  setInterval(show, PROGRESS_MS).unref();
}

/** Waits for SIGTERM or SIGINT. A second one ends the process at once. */
function firstSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    let isStopping = false;
    const onSignal = (signal: NodeJS.Signals): void => {
      resolve(signal);
      if (isStopping) {
        process.off(signal, onSignal).kill(process.pid, signal);
        // Process 1, as in a container, lives through a signal that it does not handle.
        process.exit(128 + constants.signals[signal]);
      }
      isStopping = true;
    };
    process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  });
}

function invitation(url: string, { title, ...params }: Example): string {
  const body = JSON.stringify({ id: 1, method: 'compute_transfer', params });
  return [
    '',
    `It serves a synthetic demo network. Open that address in a browser, or pay ${title}:`,
    '',
    `curl ${url} -d '${body}'`,
    '',
  ].join('\n');
}

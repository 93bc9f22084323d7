import pino from 'pino';
import type { Logger } from '../../core/logger.js';
import { clearProgress } from '../progress.js';

const MAX_WAITING_BYTES = 2 ** 20;

/** Logs to standard error. Lines that it will not take are dropped, so that the server goes on. */
export function createLogger(level: string): Logger {
  const { stderr } = process;
  stderr.on('error', () => undefined);
  const write = (line: string): void => {
    clearProgress();
    if (stderr.writableLength < MAX_WAITING_BYTES) stderr.write(line);
  };
  return pino({ level, formatters: { level: (label) => ({ level: label }) } }, { write });
}

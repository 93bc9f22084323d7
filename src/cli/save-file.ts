import { randomUUID } from 'node:crypto';
import { realpathSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PathfinderError } from '../core/errors.js';
import { DraftFile } from '../files/draft-file.js';
import { fileError } from '../files/graph-file.js';
import { print } from './output.js';
import { showProgress } from './progress.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Replaces a file all at once, so that no reader and no failure sees half of it. `-` is stdout. */
export async function saveFile(path: string, chunks: Iterable<Uint8Array>): Promise<void> {
  if (path === '-') return print(chunks);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      throw new PathfinderError('INVALID_FILE', 'not a regular file; use - for standard output');
    }
    await writeAside(existing ? realpathSync(path) : path, chunks, existing?.mode);
  } catch (error) {
    throw fileError(path, error);
  }
}

async function writeAside(
  path: string,
  chunks: Iterable<Uint8Array>,
  mode?: number,
): Promise<void> {
  const draftPath = join(dirname(path), `.pathfinder-${randomUUID()}.tmp`);
  const discardAndStop = (signal: NodeJS.Signals): void => {
    rmSync(draftPath, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, discardAndStop);
  try {
    const draft = await DraftFile.write(draftPath, withProgress(chunks), mode);
    await draft.replace(path);
    await draft.handle.close();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, discardAndStop);
  }
}

function* withProgress(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let written = 0;
  for (const chunk of chunks) {
    yield chunk;
    showProgress('Writing', `${Math.floor((written += chunk.length) / 1e6)} MB`);
  }
}

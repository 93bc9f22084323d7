import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { PathfinderError } from '../core/errors.js';
import type { ByteSource } from '../formats/io/byte-source.js';
import { MAX_FILE_BYTES } from '../formats/limits.js';
import { readGraph, type GraphFormat } from '../formats/read-graph.js';
import type { GraphTable } from '../models/tables.js';

export function readGraphFile(path: string, format?: GraphFormat): GraphTable {
  return withFileSource(path, (source) => readGraph(source, format));
}

/** Opens a regular file for the length of `use`. Errors about the file begin with its path. */
export function withFileSource<T>(path: string, use: (source: ByteSource) => T): T {
  const file = aboutFile(path, () => {
    if (path.includes('\0')) throw new PathfinderError('INVALID_FILE', 'not a valid path');
    // Merely opening a device or a pipe can disturb it.
    checkFile(statSync(path));
    return openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  });
  try {
    return aboutFile(path, () => useOpenFile(file, use));
  } finally {
    closeSync(file);
  }
}

function useOpenFile<T>(file: number, use: (source: ByteSource) => T): T {
  const before = fstatSync(file);
  checkFile(before);
  const { size } = before;
  const result = use({
    size,
    read(position, target) {
      const wanted = Math.min(target.length, size - position);
      let length = 0;
      for (let got = 1; length < wanted && got > 0; length += got) {
        got = readSync(file, target, length, wanted - length, position + length);
      }
      return length;
    },
  });
  // Updaters overwrite files in place, and half of one version with half of the next can be valid.
  const after = fstatSync(file);
  if (after.size !== size || after.mtimeMs !== before.mtimeMs) {
    throw new PathfinderError('INVALID_FILE', 'the file changed while it was being read');
  }
  return result;
}

function checkFile(stats: Stats): void {
  if (!stats.isFile()) {
    const kind = stats.isDirectory() ? 'directory' : stats.isFIFO() ? 'pipe' : 'device or socket';
    throw new PathfinderError('INVALID_FILE', `expected a regular file, got a ${kind}`);
  }
  if (stats.size > MAX_FILE_BYTES) {
    const message = `the file has ${stats.size} bytes, over the limit of ${MAX_FILE_BYTES}`;
    throw new PathfinderError('LIMIT_EXCEEDED', message);
  }
}

function aboutFile<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Puts the path before a complaint about a file, ours or the system's. Other errors pass unchanged. */
export function fileError(path: string, error: unknown): unknown {
  if (error instanceof PathfinderError) {
    const isAboutFile = error.code === 'INVALID_FILE' || error.code === 'LIMIT_EXCEEDED';
    return isAboutFile ? new PathfinderError(error.code, `${path}: ${error.message}`) : error;
  }
  const { errno = 0 } = error as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1];
  return reason
    ? new PathfinderError('INVALID_FILE', `${path}: ${reason}`, { cause: error })
    : error;
}

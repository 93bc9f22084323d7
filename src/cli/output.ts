import { clearProgress } from './progress.js';

/** Writes to standard output as fast as it is read, and stops early once nobody reads any more. */
export async function print(chunks: Iterable<string | Uint8Array>): Promise<void> {
  clearProgress();
  for (const chunk of chunks) {
    // main.ts reports a failure, unless it is only a closed pipe.
    const failure = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (failure) return;
  }
}

/** Lines of cells, padded so that the columns line up. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** Such as "1 step" and "1,200 steps". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** Our own files that a file imports, for types or on demand too. */
function importsOf(file: string): string[] {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '')))
    .flatMap((stem) => [`${stem}.ts`, `${stem}.tsx`].filter(existsSync));
}

function circlesAmong(files: string[], next: (file: string) => string[]): string[] {
  const circles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, way: string[]) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const imported of next(file)) visit(imported, [...way, file]);
  };
  for (const file of files) visit(file, []);
  return circles;
}

test('no files of src/ and web/ import each other in a circle', () => {
  const files = ['src', 'web'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.tsx?$/.test(name))
      .map((name) => join(folder, name)),
  );
  expect(circlesAmong(files, importsOf)).toEqual([]);
});

test('the check sees imports of types, and finds a circle', () => {
  expect(importsOf('src/server/pages/explorer.ts')).toContain(join('src/server/http/reply.ts'));
  const imports: Record<string, string[]> = { a: ['b', 'd'], b: ['c', 'd'], c: ['b'], d: [] };
  expect(circlesAmong(['a'], (file) => imports[file])).toEqual(['b > c > b']);
});

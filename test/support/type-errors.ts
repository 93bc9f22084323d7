import { resolve } from 'node:path';
import ts from 'typescript';

/**
 * Compiles programs that import the package by name, in one run under `strict`, and returns each
 * one's errors. The types come from the source, so a build without declarations will do. One
 * program can import another as `./program-INDEX.mjs`.
 */
export function typeErrors(programs: string[]): string[][] {
  const files = new Map(programs.map((code, index) => [resolve(`program-${index}.mts`), code]));
  const options: ts.CompilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    lib: ['lib.es2023.d.ts', 'lib.es2024.sharedmemory.d.ts'],
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    paths: {
      'circles-pathfinder': [resolve('src/index.ts')],
      'circles-pathfinder/*': [resolve('src/*/index.ts')],
    },
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(resolve(file)) ?? ts.sys.readFile(file);
  host.fileExists = (file) => files.has(resolve(file)) || ts.sys.fileExists(file);
  const compiled = ts.createProgram([...files.keys()], options, host);
  return Array.from(files.keys(), (name) => {
    const file = compiled.getSourceFile(name)!;
    return [
      ...compiled.getSyntacticDiagnostics(file),
      ...compiled.getSemanticDiagnostics(file),
    ].map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
  });
}

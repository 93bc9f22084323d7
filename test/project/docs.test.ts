// Compiles and runs the examples of the docs and of the source's doc comments, against the build.
//
// An example is a whole program. A comment after a semicolon is a line that it must print. One that
// needs a server or a file says `no-run` after its fence's language, and is only compiled.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { typeErrors } from '../support/type-errors.js';

const filesIn = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`)
    .sort();

const blocksOf = (text: string, language: string) =>
  Array.from(
    text.matchAll(new RegExp(`^ *\`\`\`(?:${language})( [^\n]*)?\n(.*?)^ *\`\`\``, 'gms')),
    (match) => ({ code: match[2], runs: !match[1]?.includes('no-run'), offset: match.index }),
  );

const SCRIPT = 'js|mjs|javascript|ts|typescript';
const placeOf = (file: string, text: string, offset: number) =>
  `${file}:${text.slice(0, offset).split('\n').length}`;

const inPages = ['README.md', ...filesIn('docs', '.md')].flatMap((file) => {
  const text = readFileSync(file, 'utf8');
  return blocksOf(text, SCRIPT).map((block) => ({
    ...block,
    place: placeOf(file, text, block.offset),
  }));
});

const inComments = filesIn('src', '.ts').flatMap((file) => {
  const text = readFileSync(file, 'utf8');
  return Array.from(text.matchAll(/@example\b(.*?)(?=\*\/|^ *\* @)/gms), (match) => {
    const body = match[1].replace(/^ *\* ?/gm, '');
    const [block = { code: body, runs: true }] = blocksOf(body, SCRIPT);
    return { ...block, place: placeOf(file, text, match.index) };
  });
});

const examples = [...inPages, ...inComments].map((example, index) => ({ ...example, index }));

const node = (args: string[], input: string) =>
  execFileSync(process.execPath, args, {
    input,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });

test('examples are found in the pages and in the source', () => {
  expect(inPages.length).toBeGreaterThanOrEqual(5);
  expect(inComments.length).toBeGreaterThanOrEqual(5);
});

test.each(['src/index.ts', 'src/max-flow/index.ts'])(
  'every export of %s has a doc comment, and every function and class an example',
  (entry) => {
    const program = ts.createProgram([entry], { noLib: true, types: [] });
    const checker = program.getTypeChecker();
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
      .map((name) => checker.getAliasedSymbol(name));
    const isBare = (symbol: ts.Symbol) =>
      symbol.getDocumentationComment(checker).length === 0 ||
      (symbol.valueDeclaration && !symbol.getJsDocTags().some(({ name }) => name === 'example'));
    expect(exported.length).toBeGreaterThan(20);
    expect(exported.filter(isBare).map(({ name }) => name)).toEqual([]);
  },
);

describe('the example', () => {
  let errors: string[][];
  beforeAll(() => {
    errors = typeErrors(examples.map(({ code }) => code));
  });

  test.each(examples)('at $place compiles under strict TypeScript', ({ index }) => {
    expect(errors[index]).toEqual([]);
  });

  test.each(examples.filter(({ runs }) => runs))('at $place prints what it says', ({ code }) => {
    const promised = [...code.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line);
    expect(promised).not.toEqual([]);
    const script = transformSync(code, { loader: 'ts' }).code;
    expect(node(['--input-type=module'], script)).toBe(promised.join(''));
  });
});

test('the commands print what the page shows', () => {
  const [{ code }] = blocksOf(readFileSync('docs/max-flow.md', 'utf8'), 'console');
  const [problem, ...runs] = [...code.matchAll(/^\$ (.*)\n([^$]*)/gm)];
  expect(runs).not.toEqual([]);
  for (const [, command, output] of runs) {
    const args = command.replace('network.max', '-').split(' ').slice(1);
    expect(node(['dist/cli/main.js', ...args], problem[2])).toBe(output);
  }
});

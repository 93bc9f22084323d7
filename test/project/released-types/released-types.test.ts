// A program that was written for a release goes on compiling.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { typeErrors } from '../../support/type-errors.js';

const textOf = (name: string) => readFileSync(new URL(`${name}.ts`, import.meta.url), 'utf8');
const RELEASED = { circles: textOf('pathfinder'), flow: textOf('max-flow') };
const PROGRAM = textOf('program').replace(
  /'\.\/(?=max-flow|pathfinder)/g,
  "'./test/project/released-types/",
);

/** Changes to the released declarations, each of which the program must notice. */
const BREAKS: [what: string, entry: keyof typeof RELEASED, from: string, to: string][] = [
  [
    "a function's narrowed input",
    'circles',
    'Edges(edges: Iterable<Edge>): Loaded',
    'Edges(edges: Edge[]): Loaded',
  ],
  ["a method's narrowed input", 'circles', 'TransferOptions | null', 'TransferOptions'],
  ['a narrowed option', 'flow', "Selector<E> | 'unit'", 'Selector<E>'],
  ['a widened result', 'circles', 'maxFlowValue: bigint', 'maxFlowValue: bigint | null'],
  ['a new reason', 'circles', "'same_account'", "'same_account' | 'asleep'"],
  ['a lost optional key', 'circles', 'readonly warning?: string;', ''],
  ['a lost key of a type with no name', 'circles', 'readonly wrapper?: string;', ''],
  ['a lost option', 'circles', 'readonly withWrap?: boolean;', ''],
  ['a lost export', 'flow', 'export interface PairCuts', 'interface PairCuts'],
  ['lost narrowing by a key', 'flow', 'feasible: true;', 'feasible: true; reason?: undefined;'],
  ['lost narrowing by a value', 'flow', 'feasible: true;', 'feasible: boolean;'],
];

/** The program, on the declarations that are the program at `index`, in place of one entry. */
function programOn(entry: keyof typeof RELEASED, index: number) {
  const name = entry === 'flow' ? "'circles-pathfinder/max-flow'" : "'circles-pathfinder'";
  return PROGRAM.replace(name, `'./program-${index}.mjs'`);
}

let errors: string[][];
beforeAll(() => {
  const broken = BREAKS.flatMap(([, entry, from, to], at) => [
    RELEASED[entry].replace(from, to),
    programOn(entry, 2 * at),
  ]);
  errors = typeErrors([...broken, PROGRAM]);
});

test("a program for the release 9dd3eae compiles against today's types", () => {
  expect(errors.at(-1)).toEqual([]);
});

test('the program uses every export of that release', () => {
  for (const [entry, declarations] of Object.entries(RELEASED)) {
    const names = Array.from(
      declarations.matchAll(/^export (?:declare )?\w+ (\w+)/gm),
      ([, name]) => name,
    );
    expect(names.length).toBeGreaterThan(20);
    expect(names.filter((name) => !new RegExp(`${entry}\\.${name}\\b`).test(PROGRAM))).toEqual([]);
  }
});

test.each(BREAKS.map(([what], at) => [what, at] as const))('the program notices %s', (_, at) => {
  expect(errors[2 * at]).toEqual([]);
  expect(errors[2 * at + 1]).not.toEqual([]);
  expect(errors[2 * at + 1].join()).not.toMatch(/Cannot find module/);
});

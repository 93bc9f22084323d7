import { expect, test } from 'vitest';
import { translateOldForms } from '../../src/cli/old-forms.js';
import { A, B } from '../formats/tables.js';

const translate = (line: string) => translateOldForms(line.split(' ')).join(' ');
const TRANSFER = `transfer ${A} ${B} --graph f --old-json`;

test.each([
  ['0.0.0.0:54389', 'serve --host 0.0.0.0 --port 54389'],
  ['localhost:1 10 4', 'serve --host localhost --port 1 --queue 10 --threads 4'],
  ['server [::1]:80 10 --demo', 'serve --host ::1 --port 80 --queue 10 --demo'],
  [`${A} ${B} f`, TRANSFER],
  [`cli --safes ${A} ${B} f 3 --dot d`, `${TRANSFER} --format safes-binary --max-hops 3 --dot d`],
  [
    `--csv ${A} ${B} f 3 9 2`,
    `${TRANSFER} --format edges-csv --max-hops 3 --value 9 --max-transfers 2`,
  ],
  [`${A} ${B} f 3 9 -1`, `${TRANSFER} --max-hops 3 --value 9`],
  ['convert --safes-json a --edges-bin b', 'convert a b --from safes-json --to edges-binary'],
  ['--safes-bin a --edges-csv b', 'convert a b --from safes-binary --to edges-csv'],
])('%s', (old, ours) => {
  expect(translate(old)).toBe(ours);
});

test.each(['--port 80', 'convert a:1 b', `transfer ${A} ${B} --graph f`, '--nats=host:4222'])(
  'leaves %s alone',
  (line) => {
    expect(translate(line)).toBe(line);
  },
);

test.each([`--csv ${A} ${B}`, `--csv --safes ${A} ${B} f`, 'convert --edges-csv a b'])(
  'shows the form for %s',
  (line) => {
    expect(() => translate(line)).toThrow('expected pathfinder ');
  },
);

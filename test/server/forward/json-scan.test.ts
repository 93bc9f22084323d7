import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMembers, oneLine } from '../../../src/server/forward/json-scan.js';

async function expectAsParser(text: string) {
  let parsed;
  try {
    parsed = { value: JSON.parse(text) };
  } catch {
    expect(await findMembers(text, ['result']), text).toBeUndefined();
    return false;
  }
  const members = await findMembers(text, ['result']);
  expect(members, text).toBeDefined();
  const json = members!.get('result');
  expect(json && JSON.parse(await oneLine(json)), text).toEqual(parsed.value?.result);
  return true;
}

test('it takes what JSON.parse takes, and finds the same member', async () => {
  const marks = fc.constantFrom(...'{}[]",:\\ \n\t0-.eEu\0x', '', '"result":');
  const outcomes = { true: 0, false: 0 };
  const property = fc.asyncProperty(
    fc.dictionary(fc.constantFrom('result', 'id', 'é'), fc.jsonValue({ maxDepth: 3 })),
    fc.tuple(fc.nat(1), fc.nat(), fc.nat(1), marks),
    async (reply, [indent, place, dropped, mark]) => {
      const text = JSON.stringify(reply, null, indent);
      await expectAsParser(text);
      const at = place % (text.length + 1);
      outcomes[`${await expectAsParser(text.slice(0, at) + mark + text.slice(at + dropped))}`]++;
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(100);
});

test.each([
  ...['', ' ', '1', '"result"', '["result",1]', '{} {}', '{}"', '{"result":1,}', '{"result":01}'],
  ...['{"result":1,"r\\u0065sult":[2]}', '{"a":{"result":1}}', '{"result":"\\u12"}', '[1}', '{]'],
])('%j is read as JSON.parse reads it', expectAsParser);

test.each([
  ['brackets', '['.repeat(2 ** 19) + ']'.repeat(2 ** 19)],
  ['escapes', `"${'\\n'.repeat(2 ** 19)}"`],
  ['letters', `"${'a'.repeat(2 ** 20)}"`],
])('other work goes on while a megabyte of %s is read', async (_kind, result) => {
  let turns = 0;
  let ticking = setImmediate(function count() {
    turns++;
    ticking = setImmediate(count);
  });
  const members = await findMembers(`{"result":${result}}`, ['result']);
  clearImmediate(ticking);
  expect(members?.get('result') === result).toBe(true);
  expect(turns).toBeGreaterThan(7);
});

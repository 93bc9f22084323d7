// Whether a payment's steps split into routes of at most so many hops, decided apart from the product.
import loadHighs from 'highs';
import type { TransferStep } from '../../src/index.js';

const highs = await loadHighs();

/** Amounts reach the solver as parts of this, far above its tolerance. */
const SCALE = 1_000_000n;

type Steps = readonly Pick<TransferStep, 'from' | 'to' | 'value'>[];

/** For each step, the places that it can have in a route of up to `maxHops`, counted from 1. */
function placesOf(steps: Steps, maxHops: number): number[][] {
  const [payer, payee] = [steps[0].from, steps.at(-1)!.to];
  const [reached, finishing] = [[new Set([payer])], [new Set([payee])]];
  for (let hops = 1; hops < maxHops; hops++) {
    const onward = steps.filter(({ from, to }) => to !== payee && reached[hops - 1].has(from));
    reached.push(new Set(onward.map(({ to }) => to)));
    const back = steps.filter(({ to }) => finishing[hops - 1].has(to));
    finishing.push(new Set([payee, ...back.map(({ from }) => from)]));
  }
  const places = Array.from({ length: maxHops }, (_, at) => at + 1);
  return steps.map(({ from, to }) =>
    places.filter((place) => reached[place - 1].has(from) && finishing[maxHops - place].has(to)),
  );
}

/**
 * A linear program: `x3_2` is what step 3 carries as the second hop of a route. A step that is too
 * small for the solver to see must still lie on a route that is short enough.
 */
export function splitsIntoRoutes(steps: Steps, maxHops: number): boolean {
  if (steps.length === 0) return true;
  const places = placesOf(steps, maxHops);
  if (places.some(({ length }) => length === 0)) return false;
  const largest = steps.reduce((most, { value }) => (value > most ? value : most), 0n);
  const scaled = (value: bigint) => Number((value * SCALE * 10n ** 12n) / largest) / 1e12;
  const passing = new Map<string, string>();
  const add = (key: string, term: string) => passing.set(key, (passing.get(key) ?? '') + term);
  const totals = steps.map(({ from, to, value }, step) => {
    const names = places[step].map((place) => {
      const name = `x${step}_${place}`;
      if (place > 1) add(`${from} ${place - 1}`, ` - ${name}`);
      if (to !== steps.at(-1)!.to) add(`${to} ${place}`, ` + ${name}`);
      return name;
    });
    return `${names.join(' + ')} = ${scaled(value).toFixed(12)}`;
  });
  const rows = [...totals, ...Array.from(passing.values(), (terms) => `${terms} = 0`)];
  const { Status } = highs.solve(`Minimize\n0 x0_1\nSubject To\n${rows.join('\n')}\nEnd`, {
    presolve: 'off',
  });
  if (Status !== 'Optimal' && Status !== 'Infeasible') throw new Error(`HiGHS says ${Status}`);
  return Status === 'Optimal';
}

/** Of any way along the steps, whether or not a split needs it. */
export function longestWay(steps: Steps): number {
  const hops = new Map<string, number>();
  for (const { from, to } of steps) {
    hops.set(to, Math.max(hops.get(to) ?? 0, 1 + (hops.get(from) ?? 0)));
  }
  return Math.max(0, ...hops.values());
}

// A subgraph with each run of arcs that has no fork joined into one, a *chain*. Most of a subgraph is
// such runs, so a search has about half as many nodes to visit.
import { SINK, SOURCE, type Subgraph } from './subgraph.js';

/** A longer run is cut. */
export const MOST_CHAIN_STEPS = 3;
export const NO_CHAIN = -1;

/** Its columns are those of a subgraph. Source and sink keep their numbers. */
export class Chains {
  readonly tail: number[] = [];
  readonly head: number[] = [];
  readonly capacity: number[] = [];
  readonly steps: number[] = [];
  readonly rebate: number[] = [];
  /** By chain, the arcs of the subgraph. */
  readonly arcsOf: number[][] = [];
  /** By arc of the subgraph, the chain that begins with it. */
  readonly startingWith: Int32Array;

  constructor({ tail, head, capacity, steps, rebate }: Subgraph) {
    const outgoing = rebate.map((): number[] => []);
    const inDegree = new Int32Array(rebate.length);
    tail.forEach((node, arc) => {
      outgoing[node].push(arc);
      inDegree[head[arc]]++;
    });
    const isPassage = (node: number): boolean =>
      node > SINK && inDegree[node] === 1 && outgoing[node].length === 1;
    const numberOf = new Int32Array(rebate.length).fill(-1);
    const kept: number[] = [];
    const keep = (node: number): number => {
      if (numberOf[node] < 0) numberOf[node] = kept.push(node) - 1;
      return numberOf[node];
    };
    [SOURCE, SINK].forEach(keep);
    this.startingWith = new Int32Array(tail.length).fill(NO_CHAIN);
    for (const node of kept) {
      this.rebate.push(rebate[node]);
      for (const first of outgoing[node]) {
        const arcs = [first];
        let [end, room, count] = [head[first], capacity[first], steps[first]];
        while (isPassage(end)) {
          const next = outgoing[end][0];
          const more = count + steps[next] - rebate[end];
          if (more > MOST_CHAIN_STEPS) break;
          arcs.push(next);
          [end, room, count] = [head[next], Math.min(room, capacity[next]), more];
        }
        this.startingWith[first] = this.arcsOf.push(arcs) - 1;
        this.tail.push(numberOf[node]);
        this.head.push(keep(end));
        this.capacity.push(room);
        this.steps.push(count);
      }
    }
  }
}

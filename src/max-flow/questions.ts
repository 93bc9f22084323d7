// The questions to a prepared graph. Callers pass one object of options to several calls, so an option
// of another call is refused only if the answer does not hold with it.
import type { Amounts } from '../flow/amounts.js';
import { checkTerminals, invalid, refused } from './check.js';
import { IndexedGraph } from './indexed-graph.js';
import { solveWithLowerBounds } from './lower-bounds.js';
import { type NumberedCut, NumberedNetwork } from './numbered-network.js';
import type {
  Cut,
  CutLimit,
  Edge,
  Flow,
  FlowEdge,
  FlowValue,
  Graph,
  LowerBoundOptions,
  NotConnected,
  Selector,
  Terminals,
} from './types.js';

/** What any object of options may hold at run time, whatever its declared type. */
export type AnyOptions<E extends Edge> = Partial<LowerBoundOptions<E>> & CutLimit;

type Question<E extends Edge> = Terminals & AnyOptions<E>;

/** Lower bounds that are not all zero, and the option that gave them. */
interface Bounds {
  readonly name: string;
  readonly least: Amounts;
}

interface CheckedQuestion {
  readonly terminals: Terminals;
  readonly bounds: readonly Bounds[];
}

export class Questions<E extends Edge> {
  readonly #indexed: IndexedGraph<E>;
  readonly #network: NumberedNetwork;
  readonly #selectors: AnyOptions<E>;
  readonly #bounds: readonly Bounds[];

  constructor(graph: Graph<E>, options: AnyOptions<E>) {
    this.#indexed = new IndexedGraph(graph, options);
    this.#network = new NumberedNetwork(this.#indexed.numbered);
    this.#selectors = { capacity: options.capacity, lowerBound: options.lowerBound };
    this.#bounds = this.#boundsOf(options.lowerBound, '');
  }

  maxFlowValue(question: Question<E>): FlowValue | NotConnected {
    const checked = this.#check(question);
    this.#checkMaximumHolds(checked);
    return this.#network.solve(checked.terminals);
  }

  maxFlow(question: Question<E>): Flow<E> | NotConnected {
    const checked = this.#check(question);
    const result = this.#network.solve(checked.terminals);
    if (!result.feasible) {
      this.#checkMaximumHolds(checked);
      return result;
    }
    const flow = this.#network.flowWithoutCycles();
    for (const { name, least } of checked.bounds) {
      const unmet = least.findIndex((amount, arc) => flow.on(arc) < amount);
      if (unmet >= 0) throw boundsMatter(`${name} of ${this.#indexed.nameOf(unmet)}`);
    }
    const { edges } = this.#indexed;
    const flowEdges: FlowEdge<E>[] = [];
    for (const arc of flow.usedArcs()) flowEdges.push({ flow: flow.on(arc), edge: edges[arc] });
    return this.#indexed.flowOf(result.value, flowEdges);
  }

  minCut(question: Question<E>): Cut<E> {
    const checked = this.#check(question);
    if (question.limit === 0) throw invalid('limit', 'at least 1 for minCut', 0);
    this.#checkMaximumHolds(checked);
    return this.#withEdges(this.#network.minCut(checked.terminals));
  }

  /** Not a generator itself, so that a bad argument throws at the call. */
  allMinCuts(question: Question<E>, limit: number, owner?: string): IterableIterator<Cut<E>> {
    const checked = this.#check(question, owner);
    this.#checkMaximumHolds(checked);
    return this.#firstCuts(checked.terminals, limit);
  }

  *#firstCuts(terminals: Terminals, limit: number): Generator<Cut<E>, void> {
    for (const cut of this.#network.allMinCuts(terminals, limit)) yield this.#withEdges(cut);
  }

  #withEdges({ value, sourceSide, cutEdges }: NumberedCut): Cut<E> {
    const { edges } = this.#indexed;
    return { value, sourceSide, cutEdges: Array.from(cutEdges, (index) => edges[index]) };
  }

  /** A selector that the graph was prepared with is not read again: the edges may have changed. */
  #check(question: Question<E>, owner?: string): CheckedQuestion {
    const terminals = checkTerminals(question, this.#indexed.nodeCount, owner);
    const place = owner === undefined ? '' : `${owner}.`;
    const { capacity, lowerBound } = this.#selectors;
    if ((question.capacity ?? capacity) !== capacity) this.#checkSameCapacities(question, place);
    if (question.lowerBound === lowerBound) return { terminals, bounds: this.#bounds };
    return { terminals, bounds: [...this.#bounds, ...this.#boundsOf(question.lowerBound, place)] };
  }

  #checkSameCapacities(question: Question<E>, place: string): void {
    const indexed = this.#indexed;
    const prepared = indexed.numbered.arcs.capacity;
    const asked = indexed.capacities(question, place);
    const other = asked.findIndex((amount, arc) => amount !== prepared[arc]);
    if (other < 0) return;
    const expected = `the ${prepared[other]} that the graph was prepared with`;
    throw invalid(`${place}capacity of ${indexed.nameOf(other)}`, expected, asked[other]);
  }

  #boundsOf(selector: Selector<E> | null | undefined, place: string): Bounds[] {
    if (selector === undefined || selector === null) return [];
    const least = this.#indexed.lowerBounds(selector, place);
    return least.some((amount) => amount > 0n) ? [{ name: `${place}lowerBound`, least }] : [];
  }

  /** If it does, every minimum cut is one under the bounds too. */
  #checkMaximumHolds({ terminals, bounds }: CheckedQuestion): void {
    for (const { name, least } of bounds) {
      const bounded = solveWithLowerBounds(this.#indexed, terminals, least);
      if (outcomeOf(bounded) !== outcomeOf(this.#network.solve(terminals)))
        throw boundsMatter(name);
    }
  }
}

function outcomeOf(result: FlowValue | { feasible: false; reason: string }): bigint | string {
  return result.feasible ? result.value : result.reason;
}

function boundsMatter(name: string): Error {
  return refused(`${name} would change this answer: call maxFlowWithLowerBounds, or leave it out`);
}

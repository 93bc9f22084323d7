import { type Amounts, amountsFrom } from '../flow/amounts.js';
import {
  MAX_NODE_COUNT,
  checkArray,
  checkCapacityKey,
  checkNode,
  checkObject,
  invalid,
  isNode,
} from './check.js';
import { NumberedGraph } from './numbered-graph.js';
import type { CapacityOptions, Edge, Flow, FlowEdge, Graph, Selector } from './types.js';

/** A caller's graph, checked and copied into the solver's terms. Arc `i` is edge `i`. */
export class IndexedGraph<E extends Edge> {
  readonly nodeCount: number;
  readonly edges: readonly E[];
  readonly numbered: NumberedGraph;

  constructor(graph: Graph<E>, options: CapacityOptions<E>) {
    checkObject(graph, 'graph');
    checkObject(options, 'options');
    const { nodeCount, edges } = graph;
    if (nodeCount !== 0 && !isNode(nodeCount, MAX_NODE_COUNT)) {
      throw invalid('nodeCount', `a whole number from 0 to ${MAX_NODE_COUNT}`, nodeCount);
    }
    checkArray(edges, 'edges');
    this.nodeCount = nodeCount;
    this.edges = edges.slice();

    const from = new Int32Array(edges.length);
    const to = new Int32Array(edges.length);
    for (let index = 0; index < edges.length; index++) {
      const edge = edges[index];
      // Spelling out each edge's name would take longer than all the rest.
      if (!isNode(edge?.from, nodeCount) || !isNode(edge.to, nodeCount)) {
        checkObject(edge, `edges[${index}]`);
        checkNode(edge.from, nodeCount, `edges[${index}].from`);
        checkNode(edge.to, nodeCount, `edges[${index}].to`);
      }
      from[index] = edge.from;
      to[index] = edge.to;
    }
    checkCapacityKey(options);
    this.numbered = new NumberedGraph({ nodeCount, from, to, capacity: this.capacities(options) });
  }

  capacities({ capacity = (data) => data as bigint }: CapacityOptions<E>, place = ''): Amounts {
    return this.#quantities(capacity === 'unit' ? () => 1n : capacity, `${place}capacity`);
  }

  lowerBounds(selector: Selector<E>, place = ''): Amounts {
    const { capacity } = this.numbered.arcs;
    const name = `${place}lowerBound`;
    const lowerBound = this.#quantities(selector, name);
    const tooHigh = lowerBound.findIndex((least, arc) => least > capacity[arc]);
    if (tooHigh < 0) return lowerBound;
    const expected = `at most its capacity of ${capacity[tooHigh]}`;
    throw invalid(`${name} of ${this.nameOf(tooHigh)}`, expected, lowerBound[tooHigh]);
  }

  /** What the option called `name` picks from each edge. */
  #quantities(selector: Selector<E>, name: string): Amounts {
    const pick = pickerOf(selector, name);
    return amountsFrom(this.edges.length, (index) => {
      const edge = this.edges[index];
      const quantity = pick(edge.data, edge);
      if (typeof quantity === 'bigint' && quantity >= 0n) return quantity;
      if (Number.isSafeInteger(quantity) && (quantity as number) >= 0) {
        return BigInt(quantity as number);
      }
      const expected = 'a bigint or a safe integer, and not negative';
      throw invalid(`${name} of ${this.nameOf(index)}`, expected, quantity);
    });
  }

  nameOf(index: number): string {
    return `edges[${index}] (${this.edges[index].from} -> ${this.edges[index].to})`;
  }

  flowOf(value: bigint, flowEdges: FlowEdge<E>[]): Flow<E> {
    const flowGraph = { nodeCount: this.nodeCount, edges: flowEdges.map(({ edge }) => edge) };
    return { feasible: true, value, flowEdges, flowGraph };
  }
}

function pickerOf<E extends Edge>(
  selector: Selector<E>,
  name: string,
): (data: E['data'], edge: E) => unknown {
  if (typeof selector === 'function') return selector;
  if (!['string', 'number', 'symbol'].includes(typeof selector)) {
    throw invalid(name, 'a key, an index or a function', selector);
  }
  return (data) => (data as Record<PropertyKey, unknown> | undefined)?.[selector];
}

import { NEVER_CANCELLED } from '../core/cancellation.js';
import { PathfinderError } from '../core/errors.js';
import { Adjacency, blankList } from '../flow/adjacency.js';
import { type FlowNetwork, SINK_SIDE, SOURCE_SIDE, type Side } from '../flow/network.js';
import { Accounts } from './accounts.js';
import { type ImplicitArcs, ImplicitLists } from './implicit-lists.js';
import { Landmarks } from './landmarks.js';
import { ListEditor } from './list-editor.js';
import { Nodes } from './nodes.js';
import type { NetworkSnapshot } from './snapshot.js';

const NO_ARCS = blankList(0);
/** Setting more arcs would hold a thread up for a tenth of a second. */
const LEAST_ARCS_PER_CHANGE = 5000;
/** Arcs are numbered in 32 bits, with a sign. */
const MAX_ARCS = 2 ** 31 - 1;

/**
 * One thread's view of a network: a shared snapshot, and a private overlay of the changes since. Its
 * arc lists are in the same order as a fresh snapshot's would be, so answers never depend on history.
 * It holds only widths. Exact capacities come from the model's rows, for the few arcs that need one.
 */
export class Network implements FlowNetwork {
  readonly accounts: Accounts;
  readonly nodes: Nodes;
  readonly adjacency: readonly [outgoing: Adjacency, incoming: Adjacency];
  readonly #capacityBetween: (tail: number, head: number) => bigint;
  readonly #editors: readonly ListEditor[];
  readonly #landmarks: Landmarks;
  readonly #packedArcs: number;
  #arcCount: number;
  #mostArcs = Infinity;
  #looks = 0;
  #hasImplicitArcs = false;
  #marked: { nodeCount: number; arcCount: number } | undefined;

  constructor(snapshot: NetworkSnapshot, capacityBetween: (tail: number, head: number) => bigint) {
    this.accounts = new Accounts(snapshot.accounts);
    this.nodes = new Nodes(snapshot.nodes, this.accounts);
    this.adjacency = [new Adjacency(snapshot.outgoing), new Adjacency(snapshot.incoming)];
    this.#capacityBetween = capacityBetween;
    this.#editors = this.adjacency.map((lists) => new ListEditor(lists, this.nodes));
    this.#landmarks = new Landmarks(snapshot.landmarks, (node) =>
      this.nodes.find(0, this.nodes.accountOf(node)),
    );
    this.#arcCount = this.#packedArcs = snapshot.outgoing.arc.length;
  }

  get nodeCount(): number {
    return this.nodes.count;
  }

  /** How often changes have set an arc, or looked whether they must. Each took a microsecond or two. */
  get workDone(): number {
    return this.#arcCount - this.#packedArcs + this.#looks;
  }

  /** From this much work on, an overlay is folded. That keeps a fold's cost in proportion to it. */
  get workToFold(): number {
    return 10_000 + this.#packedArcs / 30;
  }

  /** Whether a change has set so many arcs that they were dropped. Only a new snapshot mends that. */
  get isOutgrown(): boolean {
    return this.#arcCount > this.#mostArcs;
  }

  get isMarked(): boolean {
    return this.#marked !== undefined;
  }

  capacityOf(_arc: number, tail: number, head: number): bigint {
    return this.#capacityBetween(tail, head);
  }

  rulesOutRoute(source: number, sink: number): boolean {
    return !this.#hasImplicitArcs && this.#landmarks.rulesOut(source, sink, this.isMarked);
  }

  /** The nodes at the far end of the node's arcs, widest first. Read it before the next change. */
  neighborsOf(node: number, side: Side): Int32Array {
    const { neighbor, begin, end } = this.adjacency[side].listOf(node);
    return neighbor.subarray(begin, end);
  }

  /** The address must be new. */
  addAccount(address: Uint8Array): void {
    const account = this.accounts.add(address);
    for (const kind of this.nodes.accountKinds) this.node(kind, account);
  }

  /** The node, which is added if need be. */
  node(kind: number, account: number, token = account): number {
    let node = this.nodes.find(kind, account, token);
    if (node < 0) this.nodes.list((node = this.addUnlistedNode(kind, account, token)));
    return node;
  }

  /** The only sort of node that may be added between `mark` and `rollBack`. */
  addUnlistedNode(kind: number, account: number, token = account): number {
    const node = this.nodes.addUnlisted(kind, account, token);
    for (const lists of this.adjacency) lists.addNode(node);
    return node;
  }

  beginChange(): void {
    this.#mostArcs = this.#arcCount + Math.max(LEAST_ARCS_PER_CHANGE, this.#packedArcs / 300);
  }

  countLook(): void {
    if (!this.isMarked) this.#looks++;
  }

  /** For a change that is known to need a new snapshot. */
  outgrow(): void {
    this.#mostArcs = -1;
  }

  /** Takes effect at `flush`. Width zero takes the arc out. */
  setArc(tail: number, head: number, width: number): void {
    const arc = this.#arcCount++;
    if (this.isOutgrown) return;
    if (width > 0) this.#landmarks.addArc(tail, head);
    this.#editors[SOURCE_SIDE].note(tail, { neighbor: head, arc, width });
    this.#editors[SINK_SIDE].note(head, { neighbor: tail, arc, width });
  }

  /** At once, and far quicker than `setArc`: for an arc that is alone in both of its lists. */
  removeLoneArc(tail: number, head: number): void {
    this.adjacency[SOURCE_SIDE].replace(tail, NO_ARCS);
    this.adjacency[SINK_SIDE].replace(head, NO_ARCS);
  }

  /** If `checkCancelled` throws, only `rollBack` may follow. */
  flush(checkCancelled = NEVER_CANCELLED): void {
    if (!this.isOutgrown) for (const editor of this.#editors) editor.flush(checkCancelled);
  }

  /** The first of `count` numbers for implicit arcs. */
  reserveArcs(count: number): number {
    if (this.#arcCount + count > MAX_ARCS) {
      const message = `the request needs more than the limit of ${MAX_ARCS} arcs`;
      throw new PathfinderError('LIMIT_EXCEEDED', message);
    }
    return (this.#arcCount += count) - count;
  }

  /** Once, after the last `flush` since `mark`. */
  addImplicitArcs(arcs: ImplicitArcs): void {
    this.#hasImplicitArcs = true;
    for (const side of [SOURCE_SIDE, SINK_SIDE] as const)
      this.adjacency[side].extend(arcs.nodes[side], new ImplicitLists(arcs, side));
  }

  /** Changes from here on last only until `rollBack`. */
  mark(): void {
    this.#mostArcs = Infinity;
    this.#marked = { nodeCount: this.nodeCount, arcCount: this.#arcCount };
    for (const lists of this.adjacency) lists.mark();
    this.#landmarks.mark();
  }

  rollBack(): void {
    if (!this.#marked) return;
    for (const editor of this.#editors) editor.discard();
    this.#hasImplicitArcs = false;
    for (const lists of this.adjacency) lists.rollBack();
    this.#landmarks.rollBack();
    this.nodes.truncate(this.#marked.nodeCount);
    this.#arcCount = this.#marked.arcCount;
    this.#marked = undefined;
  }
}

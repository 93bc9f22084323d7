// An exact flow on a network, at a cost that follows the arcs it touches and not the network's size.
//
// A touched arc gets a *slot*, numbered from 1 in order of touching. Slot s has two *halves*: 2s runs
// with the arc and holds its unused capacity, 2s + 1 runs against it and holds its flow. A *link* is
// a way through the residual network: an arc's number to go with it, or ~slot to go against one.
import { atLeast, grown } from './grow.js';
import { KeyIndex } from './key-index.js';
import { type FlowNetwork, SINK_SIDE, SOURCE_SIDE, type Side, widthOf } from './network.js';
import { NodeFlags } from './node-flags.js';

const WIDTH_UNKNOWN = -1;

export class Residual {
  #network: FlowNetwork | undefined;
  readonly #slots = new KeyIndex();
  /** At 2·node + side: the newest slot whose flow a search from that side can undo at this node. */
  #firstSlot = new Int32Array(0);
  /** Where `#firstSlot` is not stale. */
  readonly #hasSlots = new NodeFlags();
  // By half:
  #nextSlot = new Int32Array(0);
  #target = new Int32Array(0);
  #width = new Float32Array(0);
  readonly #room: bigint[] = [0n, 0n];

  get network(): FlowNetwork {
    if (!this.#network) throw new Error('Residual.reset must come first');
    return this.#network;
  }

  /** Slots are 1 to `slotCount`. */
  get slotCount(): number {
    return this.#slots.count;
  }

  /** Starts from the zero flow on `network`. */
  reset(network: FlowNetwork): void {
    this.release();
    this.#network = network;
    this.#firstSlot = atLeast(this.#firstSlot, 2 * network.nodeCount);
    this.#hasSlots.reserve(network.nodeCount);
  }

  /** Forgets the flow and lets go of the network. The scratch memory stays for the next one. */
  release(): void {
    for (let slot = 1; slot <= this.#slots.count; slot++) {
      this.#hasSlots.clearAround(this.headOf(slot));
      this.#hasSlots.clearAround(this.tailOf(slot));
    }
    this.#slots.clear();
    this.#room.length = 2;
    this.#network = undefined;
  }

  /** The arc's slot, or 0 if it is untouched. */
  slotOf(arc: number): number {
    return this.#slots.find(arc);
  }

  /** The arc's slot, made if need be. */
  touch(arc: number, tail: number, head: number): number {
    const known = this.#slots.find(arc);
    if (known !== 0) return known;
    const slot = this.#slots.add(arc);
    if (2 * slot + 2 > this.#target.length) this.#growSlots();
    this.#target[2 * slot] = head;
    this.#target[2 * slot + 1] = tail;
    this.#nextSlot[2 * slot] = this.firstSlotAt(head, SOURCE_SIDE);
    this.#nextSlot[2 * slot + 1] = this.firstSlotAt(tail, SINK_SIDE);
    this.#hasSlots.set(head, SOURCE_SIDE);
    this.#hasSlots.set(tail, SINK_SIDE);
    this.#firstSlot[2 * head] = this.#firstSlot[2 * tail + 1] = slot;
    this.#setRoom(2 * slot, this.network.capacityOf(arc, tail, head));
    this.#setRoom(2 * slot + 1, 0n);
    return slot;
  }

  arcOf(slot: number): number {
    return this.#slots.keyOf(slot);
  }

  tailOf(slot: number): number {
    return this.#target[2 * slot + 1];
  }

  headOf(slot: number): number {
    return this.#target[2 * slot];
  }

  flowOf(slot: number): bigint {
    return this.#room[2 * slot + 1];
  }

  carriesFlow(slot: number): boolean {
    return this.#width[2 * slot + 1] !== 0;
  }

  /**
   * Starts the list, ended by 0, of the touched arcs at `node` that come from the given side: into
   * it for the source side, out of it for the sink side.
   */
  firstSlotAt(node: number, side: Side): number {
    return this.#hasSlots.has(node, side) ? this.#firstSlot[2 * node + side] : 0;
  }

  /** As `firstSlotAt`, but the first that carries flow. */
  firstUsedSlotAt(node: number, side: Side): number {
    let slot = this.firstSlotAt(node, side);
    while (slot !== 0 && !this.carriesFlow(slot)) slot = this.nextSlot(slot, side);
    return slot;
  }

  isTouched(node: number): boolean {
    return this.#hasSlots.of(node) !== 0;
  }

  nextSlot(slot: number, side: Side): number {
    return this.#nextSlot[2 * slot + side];
  }

  /** The slot's end nearer to `side`: its tail for the source side, its head for the sink side. */
  endOf(slot: number, side: Side): number {
    return this.#target[2 * slot + 1 - side];
  }

  isOpen(link: number): boolean {
    if (link < 0) return this.carriesFlow(~link);
    const slot = this.#slots.find(link);
    return slot === 0 || this.#width[2 * slot] !== 0;
  }

  /** The half for a link that a search from `side` took from node `near` to node `far`. */
  halfOf(link: number, near: number, far: number, side: Side): number {
    if (link < 0) return 2 * ~link + 1;
    return 2 * (side === SOURCE_SIDE ? this.touch(link, near, far) : this.touch(link, far, near));
  }

  roomOf(half: number): bigint {
    return this.#room[half];
  }

  /** The width of the half's room, worked out only when asked for. */
  widthOf(half: number): number {
    if (this.#width[half] === WIDTH_UNKNOWN) this.#width[half] = widthOf(Number(this.#room[half]));
    return this.#width[half];
  }

  /** How much fits along the halves, up to `most`. */
  roomAlong(halves: readonly number[], most: bigint): bigint {
    let amount = most;
    for (const half of halves) if (this.#room[half] < amount) amount = this.#room[half];
    return amount;
  }

  /** Sends as much as fits, up to `most`, along the halves, and returns the amount. */
  pushAlong(halves: readonly number[], most: bigint): bigint {
    const amount = this.roomAlong(halves, most);
    for (const half of halves) this.push(half, amount);
    return amount;
  }

  /** Sends `amount`, which must fit, along one half. */
  push(half: number, amount: bigint): void {
    this.#setRoom(half, this.#room[half] - amount);
    this.#setRoom(half ^ 1, this.#room[half ^ 1] + amount);
  }

  /** Lets the slot carry only `room` more than it does now, until the next reset. */
  restrict(slot: number, room: bigint): void {
    this.#setRoom(2 * slot, room);
  }

  #setRoom(half: number, room: bigint): void {
    this.#room[half] = room;
    this.#width[half] = room === 0n ? 0 : WIDTH_UNKNOWN;
  }

  #growSlots(): void {
    const halves = 2 * this.#slots.count + 2;
    this.#nextSlot = grown(this.#nextSlot, halves);
    this.#target = grown(this.#target, halves);
    this.#width = grown(this.#width, halves);
  }
}

import { parseAddress } from '../core/address.js';
import { type AccountDetails, detailsOf } from './account.js';
import { type Snapshot, buildSnapshot, openModel } from './build-snapshot.js';
import { type Change, countRows, checkRoomFor } from './change.js';
import type { Model } from './model.js';
import type { Block } from './shared/block.js';
import type { GraphTable } from './tables.js';
import type { NetworkKind } from './types.js';

/** One thread's view of a graph of any model: a shared snapshot, and the changes since. */
export class Graph {
  #snapshot: Snapshot;
  #model: Model;
  #rowsApplied = 0;

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
    this.#model = openModel(snapshot);
  }

  /** `fold` replaces it, and so does a change too large for an overlay. */
  get snapshot(): Snapshot {
    return this.#snapshot;
  }

  get model(): Model {
    return this.#model;
  }

  get kind(): NetworkKind {
    return this.#snapshot.kind;
  }

  get block(): Block | undefined {
    return this.#model.block;
  }

  get edgeCount(): number {
    return this.#model.edgeCount;
  }

  get accountCount(): number {
    return this.#model.network.accounts.count;
  }

  /** The work that the changes since the snapshot took, in rows and arcs. */
  get overlaySize(): number {
    return this.#rowsApplied + this.#model.network.workDone;
  }

  get shouldFold(): boolean {
    return this.overlaySize >= this.#model.network.workToFold;
  }

  /** Throws for a change that `update` would take from a log or the chain, but a caller may not make. */
  admit(change: Change): void {
    checkRoomFor(change, this.#model.network);
    this.#model.admit?.(change);
  }

  /** Applies all of the change or none, and returns the new number of edges. */
  update(change: Change): number {
    const { network } = this.#model;
    checkRoomFor(change, network);
    network.beginChange();
    this.#model.apply(change);
    this.#rowsApplied += countRows(change);
    if (network.isOutgrown) this.fold();
    else network.flush();
    return this.edgeCount;
  }

  /** Builds the changes into a new snapshot. */
  fold(): Snapshot {
    const settings = 'settings' in this.#snapshot ? this.#snapshot.settings : {};
    this.#snapshot = buildSnapshot(this.toTable(), settings);
    this.#model = openModel(this.#snapshot);
    this.#rowsApplied = 0;
    return this.#snapshot;
  }

  toTable(): GraphTable {
    return this.#model.toTable();
  }

  /** Undefined for an address that the graph does not know. */
  describe(address: string): AccountDetails | undefined {
    const { accounts } = this.#model.network;
    const account = accounts.find(parseAddress(address, 'address'));
    return account < 0 ? undefined : detailsOf(accounts, account, this.#model.describe(account));
  }
}

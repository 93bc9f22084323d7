// A Hub's tables at one block, with the way back over the recent blocks, and the edits that have
// not yet been published.
import type { Change } from '../../models/change.js';
import { changeOf } from '../../models/ledger/conversions.js';
import type { BlockRef, ChainSource, Edit } from '../../models/ledger/saved-ledger.js';
import type { SavedLedger, UndoStep } from '../../models/ledger/saved-ledger.js';
import type { Row } from '../../models/ledger/tables.js';
import { BlockWriter } from '../decoders/block-writer.js';
import type { Decoder } from '../decoders/decoder.js';
import { decoderOf } from '../decoders/decoder-of.js';
import { TokenList } from '../decoders/token-list.js';
import type { LogRange } from '../node/log-lists.js';
import type { Header, Log } from '../node/replies.js';
import { DOUBT, setDoubt } from './doubts.js';
import { idOf, MutableTables } from './mutable-tables.js';

/** Past this, publishing the whole network is cheaper than a change. */
const MOST_UNPUBLISHED_EDITS = 50_000;
const EDITS_BETWEEN_SWEEPS = 1_000_000;

export class Ledger {
  readonly decoder: Decoder;
  readonly tables: MutableTables;
  readonly #source: ChainSource;
  readonly #isImported: boolean;
  #block: BlockRef;
  /** Oldest first. Undoing them from the last leads through each parent's tables in turn. */
  #undo: UndoStep[];
  /** Undefined if the whole network has to be published. */
  #unpublished: Edit[] | undefined;
  #editsSinceSweep = 0;

  constructor(saved: SavedLedger) {
    this.decoder = decoderOf(saved.source);
    this.tables = new MutableTables(saved);
    this.#source = saved.source;
    this.#isImported = saved.isImported;
    this.#block = saved.block;
    this.#undo = [...saved.undo];
  }

  get block(): BlockRef {
    return this.#block;
  }

  /** The blocks that it can be at, newest first. */
  get recentBlocks(): BlockRef[] {
    return [this.#block, ...this.#undo.map(({ parent }) => parent).reverse()];
  }

  /** For reading on from the present block. */
  tokenList(): TokenList {
    return new TokenList(this.decoder, () => this.decoder.tokensIn(this.tables));
  }

  /** Books final blocks, all or none. The last has no hash until it is identified. */
  addRange({ to, logs }: LogRange): void {
    this.#book(logs);
    this.#keepWrites();
    this.#undo = [];
    this.#block = { number: to, timestamp: 0 };
    this.#tidy(logs.at(-1)?.timestamp ?? 0);
  }

  /** Books a block that may be taken back. */
  addBlock(header: Header, logs: readonly Log[]): void {
    this.#book(logs);
    this.#undo.push({ parent: this.#block, edits: this.#takeEdits() });
    this.identify(header);
    this.#tidy(this.#undo[0].parent.timestamp);
  }

  /** Gives the present block its hash and its time. */
  identify({ number, timestamp, hash }: Header): void {
    this.#block = { number, timestamp, hash };
  }

  /** Or as far as it can. */
  goBackTo(number: number): void {
    while (this.#block.number > number && this.#undo.length > 0) {
      const { parent, edits } = this.#undo.pop() as UndoStep;
      this.tables.undo(edits);
      this.#keepWrites();
      this.#block = parent;
    }
  }

  /** Goes back to the oldest block kept. */
  undoRecentBlocks(): void {
    this.goBackTo(this.#oldestBlock.number);
  }

  /** Lets go of the way back to blocks before this one. */
  finalize(number: number): void {
    this.#undo = this.#undo.filter(({ parent }) => parent.number >= number);
  }

  /**
   * Sets rows to what the Hub said of them at a recent block, as a part of the present one. A row
   * that has been written since is left in doubt, to be asked about again.
   */
  correct(at: BlockRef, rows: readonly Row[]): void {
    const age = this.recentBlocks.findIndex(({ hash }) => hash === at.hash);
    if (age < 0 || rows.length === 0) return;
    const since = this.#undo.slice(this.#undo.length - age).flatMap(({ edits }) => edits);
    const written = new Set(since.map(idOf));
    for (const row of rows) {
      const isStale = written.has(idOf(row));
      if (!isStale) this.tables.set(row.table, row.first, row.second, row.value);
      setDoubt(this.tables, row, isStale ? DOUBT.grave : DOUBT.none);
    }
    const edits = this.#takeEdits();
    const last = this.#undo.pop();
    if (last) this.#undo.push({ parent: last.parent, edits: [...last.edits, ...edits] });
  }

  get hasUnpublishedEdits(): boolean {
    return this.#unpublished?.length !== 0;
  }

  /** What has changed since the last call, or undefined if the whole network must be published. */
  takeChange(): Change | undefined {
    const edits = this.#unpublished;
    this.#unpublished = [];
    if (!edits) return undefined;
    const firstEdits = new Map(edits.reverse().map((edit) => [idOf(edit), edit]));
    const { number, timestamp } = this.#block;
    return changeOf(this.#source, this.tables, [...firstEdits.values()], { number, timestamp });
  }

  /** The last change has not arrived, so no later one can build on it. */
  markAllUnpublished(): void {
    this.#unpublished = undefined;
  }

  /** A copy that stays as it is. */
  save(): SavedLedger {
    this.#sweep(this.#oldestBlock.timestamp);
    return {
      source: this.#source,
      block: this.#block,
      isImported: this.#isImported,
      undo: [...this.#undo],
      ...this.tables.save(),
    };
  }

  get #oldestBlock(): BlockRef {
    return this.#undo[0]?.parent ?? this.#block;
  }

  #book(logs: readonly Log[]): void {
    try {
      for (let start = 0, end = 0; start < logs.length; start = end) {
        const { block } = logs[start];
        while (end < logs.length && logs[end].block === block) end++;
        const writer = new BlockWriter(this.tables, block, this.#isImported);
        this.decoder.book(logs.slice(start, end), writer);
        writer.finish();
      }
    } catch (error) {
      this.tables.dropWrites();
      throw error;
    }
  }

  /** For writes that no reorg takes back. They become edits only if a change has to list them. */
  #keepWrites(): void {
    if (this.#unpublished) return void this.#takeEdits();
    this.#editsSinceSweep += this.tables.writeCount;
    this.tables.keepWrites();
  }

  #takeEdits(): Edit[] {
    const edits = this.tables.takeEdits();
    this.#editsSinceSweep += edits.length;
    const unpublished = this.#unpublished;
    if (!unpublished || unpublished.length + edits.length > MOST_UNPUBLISHED_EDITS) {
      this.markAllUnpublished();
    } else {
      for (const edit of edits) unpublished.push(edit);
    }
    return edits;
  }

  /** No reorg can bring back a time before `earliest`. */
  #tidy(earliest: number): void {
    if (this.#editsSinceSweep > EDITS_BETWEEN_SWEEPS) this.#sweep(earliest);
    this.tables.tidy();
  }

  #sweep(earliest: number): void {
    this.decoder.dropExpired?.(this.tables, earliest);
    this.#keepWrites();
    this.#editsSinceSweep = 0;
  }
}

// What may be removed from NATS. Only an image that NATS holds whole supersedes anything.
import { isDueForCompaction } from '../change-log.js';
import { coveredBy, type StoredEntry, type StoredImage } from './entry.js';
import type { Objects } from './objects.js';
import { type EntryStream, isStopped } from './stream.js';

export interface Leftovers {
  readonly image: StoredImage;
  /** Objects, by name. */
  readonly superseded: readonly string[];
  readonly live: readonly string[];
}

/** Keeps account of what the entries that a replica has followed take up in NATS. */
export class StorageUsage {
  /** The positions of entries with an object that the last image has not superseded, by id. */
  readonly #liveObjects = new Map<string, number>();
  #image: StoredImage | undefined;
  #superseded: string[] | undefined;
  #updateBytes = 0;

  noteUpdate(update: StoredEntry, objectBytes?: number): void {
    if (objectBytes !== undefined) this.#liveObjects.set(update.id, update.position);
    this.#updateBytes += update.bytes + (objectBytes ?? 0);
  }

  noteImage(image: StoredImage): void {
    if (image.id === this.#image?.id) return;
    this.#superseded ??= [];
    for (const [id, position] of this.#liveObjects) {
      if (position > coveredBy(image)) continue;
      this.#superseded.push(id);
      this.#liveObjects.delete(id);
    }
    this.#liveObjects.set(image.id, image.position);
    this.#image = image;
    this.#updateBytes = 0;
  }

  /** True at most once for each stretch of updates, so that a compaction that fails does not spin. */
  claimCompaction(): boolean {
    const isDue = isDueForCompaction(this.#updateBytes, this.#image?.imageBytes ?? 0);
    if (isDue) this.#updateBytes = 0;
    return isDue;
  }

  /** Undefined unless an image has come since the last call. Ask when caught up. */
  takeLeftovers(): Leftovers | undefined {
    const [image, superseded] = [this.#image, this.#superseded];
    this.#superseded = undefined;
    return image && superseded && { image, superseded, live: [...this.#liveObjects.keys()] };
  }
}

export async function removeLeftovers(
  stream: EntryStream,
  objects: Objects,
  { superseded, live, image: noted }: Leftovers,
): Promise<void> {
  // A later image may have come, and the noted one may be gone already.
  const bases = await stream.bases();
  const { image } = bases;
  if (isStopped(bases) || !image || image.position < noted.position) return;
  await objects.checkWhole(image.id);
  await stream.removeSupersededBy(image);
  for (const name of superseded) await objects.remove(name);
  await objects.removeOrphans(live, noted.storedAt);
}

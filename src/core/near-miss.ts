// A misspelt option must not pass for one that was left out: without its amount, a payment is for
// as much as possible. Keys that resemble nothing are ignored, since clients send keys of their own.
import { PathfinderError } from './errors.js';

/** Other words for a key, by key. Their letter case and underscores do not matter. */
export type Synonyms = Readonly<Record<string, readonly string[]>>;

/** Throws if `given` has a near miss of a key that it lacks. `place` is put before key names. */
export type NearMissCheck = (given: object, place?: string) => void;

export const BLOCK_SYNONYMS: Synonyms = {
  block: ['blockNumber', 'blockHeight', 'blockTag', 'blockHash', 'atBlock', 'maxBlockNumber'],
};

/** Other words for the options of a payment. They apply in every spelling of those options. */
export const PAYMENT_SYNONYMS: Synonyms = {
  from: ['source', 'sender', 'payer'],
  to: ['sink', 'receiver', 'recipient', 'payee'],
  value: [
    ...['amount', 'amountWei', 'amountInWei', 'amountCrc', 'maxAmount', 'targetAmount'],
    ...['val', 'valueWei', 'valueInWei', 'valueCrc', 'maxValue', 'targetValue'],
    ...['flow', 'targetFlow', 'maxFlow', 'maxFlowValue', 'amt', 'wei', 'crc', 'sum', 'quantity'],
  ],
  maxTransfers: ['maxSteps', 'maxTransferSteps', 'stepLimit', 'transferLimit'],
  maxHops: ['hopLimit', 'maxDistance', 'maxDepth'],
  timeoutMs: ['timeout'],
  quantized: ['quantizedMode'],
  simulatedConsent: ['simulatedConsentedAvatars'],
  ...BLOCK_SYNONYMS,
};

const LONGEST_KEY = 64;
/** The search for a typo is the dear part, and a hostile request can have 100,000 keys. */
const MAX_TYPO_SEARCHES = 32;

/** Made once for a set of keys. An object with known keys alone costs one lookup for each. */
export function nearMissCheck(keys: readonly string[], synonyms: Synonyms = {}): NearMissCheck {
  const known = new Set(keys);
  const wordsFor = new Map(Object.entries(synonyms).map(([key, words]) => [plain(key), words]));
  const keyByWord = new Map([
    ...keys.flatMap((key) =>
      (wordsFor.get(plain(key)) ?? []).map((word) => [plain(word), key] as const),
    ),
    ...keys.map((key) => [plain(key), key] as const),
  ]);
  return (given, place = '') => {
    const values = given as Record<string, unknown>;
    let searches = 0;
    for (const key in values) {
      if (known.has(key) || key.length > LONGEST_KEY || values[key] === undefined) continue;
      const word = plain(key);
      const meant =
        keyByWord.get(word) ??
        (searches++ < MAX_TYPO_SEARCHES ? nearestKey(word, keyByWord) : undefined);
      // Beside the right key, a near miss loses nothing.
      if (meant === undefined || (values[meant] ?? null) !== null) continue;
      const message = `unknown key ${JSON.stringify(place + key)}: did you mean "${meant}"?`;
      throw new PathfinderError('INVALID_ARGUMENT', message);
    }
  };
}

function plain(key: string): string {
  return key.toLowerCase().replace(/[-_\s]/g, '');
}

function nearestKey(text: string, keyByWord: ReadonlyMap<string, string>): string | undefined {
  for (const typos of [1, 2]) {
    // In a short word, a typo makes another word.
    const shortest = typos === 1 ? 5 : 9;
    for (const [word, key] of keyByWord) {
      if (word.length >= shortest && isWithin(typos, text, word)) return key;
    }
  }
  return undefined;
}

/** A typo is a letter added, dropped or changed, or two neighbours swapped. */
function isWithin(typos: number, a: string, b: string, i = 0, j = 0): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > typos) return false;
  for (; i < a.length && a[i] === b[j]; i++) j++;
  if (i >= a.length || j >= b.length) return true;
  if (typos === 0) return false;
  return (
    isWithin(typos - 1, a, b, i + 1, j + 1) ||
    isWithin(typos - 1, a, b, i + 1, j) ||
    isWithin(typos - 1, a, b, i, j + 1) ||
    (a[i] === b[j + 1] && a[i + 1] === b[j] && isWithin(typos - 1, a, b, i + 2, j + 2))
  );
}

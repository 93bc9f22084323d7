// An answer on its way from a worker, in the form that costs the main thread least. A short one goes
// as text: 51 µs for a query of 2 KB, against 69 as bytes. A long one goes as bytes, which move
// uncopied: 0.01 ms for a megabyte, against 1.1 as text.

/** As text, or in UTF-8. */
export type Json = string | Uint8Array;

export type OnProgress = (json: Json) => void;

const LONGEST_TEXT = 100_000;
const encoder = new TextEncoder();

export function toParcel(text: string): Json {
  return text.length <= LONGEST_TEXT ? text : encoder.encode(text);
}

// An answer on its way from a worker. A short one goes as text: a buffer for each would make the main
// thread collect its whole heap every few hundred requests. A long one goes as bytes, which move uncopied.

/** As text, or in UTF-8. */
export type Json = string | Uint8Array;

export type OnProgress = (json: Json) => void;

const LONGEST_TEXT = 100_000;
const encoder = new TextEncoder();

export function toParcel(text: string): Json {
  return text.length <= LONGEST_TEXT ? text : encoder.encode(text);
}

// An answer on its way from a worker. A short one goes as text: a buffer for each would make the main
// thread collect its whole heap every few hundred requests. A long one goes as bytes, which move uncopied.

/** As text, or in UTF-8. */
export type Json = string | Uint8Array;

export type JsonParcel = { readonly text: string } | { readonly bytes: Uint8Array };

const LONGEST_TEXT = 100_000;
const encoder = new TextEncoder();

export function wrapJson(text: string): JsonParcel {
  return text.length <= LONGEST_TEXT ? { text } : { bytes: encoder.encode(text) };
}

export function unwrapJson(parcel: JsonParcel): Json {
  return 'text' in parcel ? parcel.text : parcel.bytes;
}

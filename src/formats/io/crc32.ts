// The CRC-32 of gzip, four bytes at a time. Node's own is not there in a browser.
const POLYNOMIAL = 0xedb88320;

/** At `256 * n + byte`, the remainder of that byte followed by `n` zero bytes. */
const REMAINDERS = Int32Array.from({ length: 4 * 256 }, (_, entry) => {
  let remainder = entry & 0xff;
  for (let bits = 8 * (1 + (entry >> 8)); bits > 0; bits--) {
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  }
  return remainder;
});

/** `previous` is the checksum of the bytes that came before. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = ~previous;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    sum ^= view.getInt32(at, true);
    sum =
      REMAINDERS[768 + (sum & 0xff)] ^
      REMAINDERS[512 + ((sum >>> 8) & 0xff)] ^
      REMAINDERS[256 + ((sum >>> 16) & 0xff)] ^
      REMAINDERS[sum >>> 24];
  }
  for (; at < bytes.length; at++) sum = (sum >>> 8) ^ REMAINDERS[(sum ^ bytes[at]) & 0xff];
  return ~sum >>> 0;
}

// A small edge list whose answers can be worked out by hand, and a wide one for 1,000 steps.
//
//   alice ──30──▶ bob ───50──▶ dave       erin ──5──▶ frank
//     └────50──▶ carol ──12.5──┘          hub ──▶ each of 500 relays ──▶ shop
import { formatAddress, parseAddress } from '../../../src/core/address.js';

const address = (number: number) =>
  formatAddress(parseAddress(number.toString(16).padStart(4, '0').repeat(10), 'address'));

export const [alice, bob, carol, dave, erin, frank, hub, shop, stranger] = Array.from(
  { length: 9 },
  (_, index) => address(0xa001 + index),
);

const edge = (from: string, to: string, tenthsOfCrc: number, token_owner = from) => ({
  from,
  to,
  token_owner,
  capacity: String(BigInt(tenthsOfCrc) * 10n ** 17n),
});

export const edges = [
  edge(alice, bob, 300),
  edge(alice, carol, 500, carol),
  edge(bob, dave, 500),
  edge(carol, dave, 125),
  edge(erin, frank, 50),
  ...Array.from({ length: 500 }, (_, index) => {
    const relay = address(index + 1);
    return [edge(hub, relay, index + 1, relay), edge(relay, shop, index + 1)];
  }).flat(),
];

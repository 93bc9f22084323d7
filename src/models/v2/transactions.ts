// What a payer sends to carry out a v2 payment. Only the Hub's own tokens move in a flow matrix, so
// wrapped ones are unwrapped before it.
import { callEncoder } from '../shared/abi.js';
import type { Transaction } from '../transaction.js';
import type { TransferStep } from '../types.js';
import { discount, unitsWorth } from './demurrage.js';
import { estimateGas } from './gas.js';

export const GNOSIS_HUB: string = '0xc12C1E50ABB450d6205Ea2C3Fa861b3B834d13e8';

export interface Unwrappable {
  readonly avatar: string;
  readonly isStatic: boolean;
  /** The payer's whole balance, in the wrapper's own units. */
  readonly units: bigint;
}

export interface V2Payment {
  readonly hub: string;
  readonly payer: string;
  readonly payee: string;
  /** In order. `tokenOwner` may be a wrapper on the payer's steps. */
  readonly steps: readonly TransferStep[];
  /** By address, spelt as in the steps. */
  readonly wrappers: ReadonlyMap<string, Unwrappable>;
  /** The groups that mint in these steps. */
  readonly groups: ReadonlySet<string>;
  /** The day whose demurrage the steps assume; it may be mined the day before. */
  readonly day: number;
}

/** The Hub's number for the static kind of wrapper. */
const STATIC_KIND = 1n;

const setApprovalForAll = callEncoder<{ operator: string; approved: boolean }>(
  'setApprovalForAll(address operator, bool approved)',
);
const unwrap = callEncoder<bigint>('unwrap(uint256 units)');
const wrap = callEncoder<{ avatar: string; amount: bigint; kind: bigint }>(
  'wrap(address avatar, uint256 amount, uint8 kind)',
);
const operateFlowMatrix = callEncoder<{
  vertices: string[];
  edges: { stream: number; amount: bigint }[];
  streams: { payer: number; terminalEdges: number[]; data: Uint8Array }[];
  coordinates: Uint8Array;
}>(
  'operateFlowMatrix(address[] vertices, (uint16 stream, uint192 amount)[] edges, ' +
    '(uint16 payer, uint16[] terminalEdges, bytes data)[] streams, bytes coordinates)',
);

/**
 * `calldata` is the call of `operateFlowMatrix`, and `gasEstimate` a gas limit for it alone.
 * `transactions` is all that the payer must send, in order: nothing, if there are no steps.
 */
export function encodePayment(payment: V2Payment): {
  calldata: string;
  gasEstimate: number;
  transactions: Transaction[];
} {
  const { hub, payer, payee, wrappers } = payment;
  const edges = payment.steps.map(({ from, to, tokenOwner, value }) => ({
    from: from.toLowerCase(),
    to: to.toLowerCase(),
    tokenOwner: (wrappers.get(tokenOwner)?.avatar ?? tokenOwner).toLowerCase(),
    value,
  }));
  const calldata = encodeFlowMatrix(edges, payer.toLowerCase(), payee.toLowerCase());
  if (edges.length === 0) return { calldata, gasEstimate: 0, transactions: [] };

  const groups = new Set([...payment.groups].map((group) => group.toLowerCase()));
  const { unwraps, rewraps } = wrapperTransactions(payment);
  const transactions: Transaction[] = [
    // The Hub wants the payer's approval of whoever sends the matrix, even of the payer.
    { to: hub, data: setApprovalForAll({ operator: payer, approved: true }), purpose: 'approve' },
    ...unwraps,
    { to: hub, data: calldata, purpose: 'pay' },
    ...rewraps,
  ];
  return { calldata, gasEstimate: estimateGas(edges, groups), transactions };
}

/** Takes addresses in lower case, in which they sort as numbers do. */
function encodeFlowMatrix(edges: readonly TransferStep[], payer: string, payee: string): string {
  const addresses = edges.flatMap(({ tokenOwner, from, to }) => [tokenOwner, from, to]);
  const vertices = [...new Set(addresses)].sort();
  const indexOf = new Map(vertices.map((vertex, index) => [vertex, index]));
  const coordinates = new DataView(new ArrayBuffer(2 * addresses.length));
  addresses.forEach((address, at) => coordinates.setUint16(2 * at, indexOf.get(address) ?? 0));

  const terminalEdges = edges.flatMap(({ to }, index) => (to === payee ? [index] : []));
  const stream = { payer: vertices.indexOf(payer), terminalEdges, data: new Uint8Array() };
  return operateFlowMatrix({
    vertices,
    // Streams count from 1, and 0 marks an edge that ends none.
    edges: edges.map(({ to, value }) => ({ stream: to === payee ? 1 : 0, amount: value })),
    streams: edges.length > 0 ? [stream] : [],
    coordinates: new Uint8Array(coordinates.buffer),
  });
}

/**
 * What a static unit yields depends on the day, so such a wrapper is emptied and the rest wrapped
 * again. A day earlier it yields a little more, which stays with the payer unwrapped.
 */
function wrapperTransactions({ hub, steps, wrappers, day }: V2Payment): {
  unwraps: Transaction[];
  rewraps: Transaction[];
} {
  const spent = new Map<string, bigint>();
  for (const { tokenOwner, value } of steps) {
    spent.set(tokenOwner, (spent.get(tokenOwner) ?? 0n) + value);
  }
  const unwraps: Transaction[] = [];
  const rewraps: Transaction[] = [];
  for (const [token, used] of spent) {
    const wrapper = wrappers.get(token);
    if (!wrapper) continue;
    const { avatar, isStatic } = wrapper;
    // Only a simulated balance lets the steps use more than the payer has.
    const isShort = isStatic && discount(wrapper.units, day) < used;
    const units = isShort ? unitsWorth(used, day) : wrapper.units;
    unwraps.push({ to: token, data: unwrap(isStatic ? units : used), purpose: 'unwrap' });
    const amount = isStatic ? discount(units, day) - used : 0n;
    if (amount > 0n) {
      rewraps.push({ to: hub, data: wrap({ avatar, amount, kind: STATIC_KIND }), purpose: 'wrap' });
    }
  }
  return { unwraps, rewraps };
}

import type { Bottleneck, Transfer } from '../types.js';

/** The `result` of `compute_transfer` as JSON text: `token_owner`, and amounts as decimal strings. */
export function transferToJson(transfer: Transfer): string {
  const { maxFlowValue, transferSteps, networkMaximum, bottlenecks, ...plain } = transfer;
  // Addresses and digits need no escaping, and there can be thousands of steps.
  let steps = '';
  for (const { from, to, tokenOwner, value, unwrapsTo, mint } of transferSteps) {
    const marks =
      (unwrapsTo ? `,"unwraps_to":"${unwrapsTo}"` : '') + (mint ? `,"mint":"${mint}"` : '');
    steps += `${steps && ','}{"from":"${from}","to":"${to}","token_owner":"${tokenOwner}","value":"${value}"${marks}}`;
  }
  const rest = JSON.stringify({
    ...plain,
    networkMaximum: networkMaximum?.toString(),
    bottlenecks: bottlenecks?.map(bottleneckOnWire),
  });
  return `{"maxFlowValue":"${maxFlowValue}","transferSteps":[${steps}],${rest.slice(1)}`;
}

function bottleneckOnWire(bottleneck: Bottleneck): object {
  if (bottleneck.kind === 'others') return { ...bottleneck, amount: String(bottleneck.amount) };
  const { tokenOwner, amount, ...accounts } = bottleneck;
  return { ...accounts, token_owner: tokenOwner, amount: String(amount) };
}

// Which calls may go to the server of --forward-to.

/** They read the chain and keep no state on the node, as filters and subscriptions would. */
const ETH_READS = new Set([
  'eth_blobBaseFee',
  'eth_blockNumber',
  'eth_call',
  'eth_chainId',
  'eth_estimateGas',
  'eth_feeHistory',
  'eth_gasPrice',
  'eth_maxPriorityFeePerGas',
  'eth_syncing',
  'eth_getBalance',
  'eth_getCode',
  'eth_getLogs',
  'eth_getProof',
  'eth_getStorageAt',
  'eth_getBlockByHash',
  'eth_getBlockByNumber',
  'eth_getBlockReceipts',
  'eth_getBlockTransactionCountByHash',
  'eth_getBlockTransactionCountByNumber',
  'eth_getTransactionByBlockHashAndIndex',
  'eth_getTransactionByBlockNumberAndIndex',
  'eth_getTransactionByHash',
  'eth_getTransactionCount',
  'eth_getTransactionReceipt',
]);

const CIRCLES_NAME = /^circles_\w{1,64}$/;
/** The index only reads. This holds the line should it ever learn more. */
const CIRCLES_WRITE = /^circles_(send|sign(?!up)|submit|relay|(un)?subscribe)/i;

/** The method's label in the metrics, of which there are few, or undefined if it is not forwarded. */
export function forwardedAs(method: string): string | undefined {
  if (ETH_READS.has(method)) return method;
  return CIRCLES_NAME.test(method) && !CIRCLES_WRITE.test(method) ? 'circles_*' : undefined;
}

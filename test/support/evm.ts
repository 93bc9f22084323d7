// A local EVM (anvil) on loopback, where any address can send and gas is free.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { type Abi, AbiFunction } from 'ox';

const AMPLE_GAS = 500_000_000;
/** A transaction joins a block only if its whole limit still fits there. */
const GAS_IN_A_SHARED_BLOCK = 50_000_000;
/** 2024-10-13, the day on which Hub v2 was deployed. */
const GENESIS_TIME = 1_728_800_000;
const NOBODY = `0x${'00'.repeat(20)}`;

export interface Transaction {
  from: string;
  to?: string;
  data: string;
  gas?: number;
}

export interface EvmOptions {
  /** How many past states are kept, for reorgs and calls at old blocks. Each slows mining a little. */
  history?: number;
  /** The first block's time. The clock stands still until `setTime` moves it. */
  timestamp?: number;
  /** More of anvil's flags. */
  flags?: string[];
}

export const quantity = (value: number | bigint) => `0x${value.toString(16)}`;

export type Evm = Awaited<ReturnType<typeof startEvm>>;

// The package's own launcher hides the program's failures, so run the binary itself.
function anvilPath() {
  const architecture = process.arch === 'x64' ? 'amd64' : process.arch;
  const program = process.platform === 'win32' ? 'anvil.exe' : 'anvil';
  const name = `@foundry-rs/anvil-${process.platform}-${architecture}/bin/${program}`;
  return createRequire(import.meta.url).resolve(name);
}

export async function startEvm({ history, timestamp = GENESIS_TIME, flags = [] }: EvmOptions = {}) {
  const fixed = `--host 127.0.0.1 --port 0 --hardfork prague --auto-impersonate --accounts 0
    --gas-price 0 --block-base-fee-per-gas 0 --disable-min-priority-fee --gas-limit ${AMPLE_GAS}
    --chain-id 100 --order fifo --timestamp ${timestamp} --prune-history ${history ?? ''}`;
  const anvil = spawn(anvilPath(), [...fixed.trim().split(/\s+/), ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(anvil, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(anvil.stdout).on('line', (line) => {
      const address = /^Listening on (\S+)/.exec(line)?.[1];
      if (address) resolve(`http://${address}`);
    });
    exited.then(([code]) => reject(new Error(`anvil ended with code ${code}`)), reject);
  });

  async function rpc(method: string, ...params: unknown[]) {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    });
    const { result, error } = await response.json();
    if (error) throw new Error(error.message);
    return result;
  }

  const onWire = ({ gas = AMPLE_GAS, ...rest }: Transaction) => ({
    ...rest,
    gas: quantity(gas),
    gasPrice: '0x0',
  });

  await rpc('anvil_setBlockTimestampInterval', 0);

  return {
    url,
    rpc,

    async head() {
      const block = await rpc('eth_getBlockByNumber', 'latest', false);
      return { number: Number(block.number), timestamp: Number(block.timestamp) };
    },

    /** Mines an empty block at this time, which later blocks keep. */
    async setTime(seconds: number) {
      await rpc('evm_setNextBlockTimestamp', seconds);
      await rpc('evm_mine');
    },

    /** Puts as many empty blocks in place of the last `depth`. Needs `history`. */
    reorg: (depth: number) => rpc('anvil_reorg', depth, []),

    /** Drops the last `depth` blocks, so that what is sent next makes a fork. Needs `history`. */
    rollBack: (depth: number) => rpc('anvil_rollback', depth),

    /** Runs a transaction without keeping its effects. Throws with the reason if it reverts. */
    call: (transaction: Transaction): Promise<`0x${string}`> =>
      rpc('eth_call', onWire(transaction), 'latest'),

    /** Mines a transaction. Throws with the reason if it reverts. */
    async send(transaction: Transaction) {
      const receipt = await rpc('eth_sendTransactionSync', onWire(transaction));
      if (receipt.status !== '0x1') {
        await this.call(transaction);
        throw new Error('the transaction failed');
      }
      return { gasUsed: Number(receipt.gasUsed), contract: receipt.contractAddress as string };
    },

    /** Mines transactions in order in one block, which is much quicker. Throws if one reverts. */
    async sendTogether(transactions: readonly Transaction[]) {
      if (transactions.length === 0) return;
      await rpc('evm_setAutomine', false);
      try {
        for (const transaction of transactions) {
          await rpc('eth_sendTransaction', onWire({ gas: GAS_IN_A_SHARED_BLOCK, ...transaction }));
        }
        await rpc('evm_mine');
      } finally {
        await rpc('evm_setAutomine', true);
      }
      const receipts: { status: string }[] = await rpc('eth_getBlockReceipts', 'latest');
      if (receipts.length < transactions.length) throw new Error('too much for one block');
      const failed = receipts.findIndex(({ status }) => status !== '0x1');
      if (failed < 0) return;
      const reason = await this.call(transactions[failed]).then(() => 'reason unknown', String);
      throw new Error(`transaction ${failed} of the block failed: ${reason}`);
    },

    /** The lowest gas limit at which a transaction succeeds: its use before refunds, and a little. */
    gasNeeded: async ({ from, to, data }: Transaction) =>
      Number(await rpc('eth_estimateGas', { from, to, data, gasPrice: '0x0' })),

    /** Runs `action`, then puts the chain back as it was. */
    async sandbox<T>(action: () => Promise<T>) {
      const snapshot = await rpc('evm_snapshot');
      try {
        return await action();
      } finally {
        await rpc('evm_revert', snapshot);
      }
    },

    async stop() {
      anvil.kill();
      await exited;
    },
  };
}

export type Contract = ReturnType<typeof contractAt>;

export function contractAt(evm: Evm, abi: Abi.Abi, to: string) {
  const functions = new Map<string, AbiFunction.AbiFunction>();
  function functionNamed(name: string) {
    if (!functions.has(name)) functions.set(name, AbiFunction.fromAbi(abi, name));
    return functions.get(name)!;
  }
  const transaction = (from: string, name: string, ...args: unknown[]): Transaction => ({
    from,
    to,
    data: AbiFunction.encodeData(functionNamed(name), args),
  });
  return {
    address: to,
    /** The call, not yet sent. */
    transaction,
    write: (from: string, name: string, ...args: unknown[]) =>
      evm.send(transaction(from, name, ...args)),
    read: async <T>(name: string, ...args: unknown[]) =>
      AbiFunction.decodeResult(
        functionNamed(name),
        await evm.call(transaction(NOBODY, name, ...args)),
      ) as T,
  };
}

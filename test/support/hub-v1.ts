// The compiled Circles v1 Hub (AGPL: fetched for the test, never shipped), set up as a network says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Abi, AbiConstructor } from 'ox';
import type { Balance, Trust } from '../../src/models/v1/schema.js';
import { type Contract, contractAt, type Evm } from './evm.js';
import { unpackedTarball } from './npm-tarball.js';

const SIGNUP_BONUS = 10n ** 40n;
/** Deploys the Hub, and takes what is left of each signup bonus. */
export const BYSTANDER = `0x${'de'.repeat(20)}`;

const contracts = join(unpackedTarball('@circles/circles-contracts@3.3.2'), 'build/contracts');
const [hubArtifact, tokenArtifact] = ['Hub.json', 'Token.json'].map((name) =>
  JSON.parse(readFileSync(join(contracts, name), 'utf8')),
);
const hubAbi: Abi.Abi = hubArtifact.abi;

export interface Network {
  people: string[];
  organizations: string[];
  trusts: Trust[];
  balances: Balance[];
}

export type Hub = Awaited<ReturnType<typeof deployHub>>;

/** `issuance` is the basic income, in wei a second. Only the default bonus suits `apply`. */
export async function deployHub(
  evm: Evm,
  network: Partial<Network> = {},
  { bonus = SIGNUP_BONUS, issuance = 0n } = {},
) {
  const { contract: address } = await evm.send({
    from: BYSTANDER,
    data: AbiConstructor.encode(AbiConstructor.fromAbi(hubAbi), {
      bytecode: hubArtifact.bytecode,
      args: [107n, 31556952n, 'CRC', 'Circles', bonus, issuance, 7776000n],
    }),
  });
  const hub = contractAt(evm, hubAbi, address);
  /** By owner. */
  const tokens = new Map<string, Contract>();

  /** Signs up the people and organizations, who must be new, and sets the rows' absolute values. */
  async function apply(rows: Partial<Network>) {
    const { people = [], organizations = [], trusts = [], balances = [] } = rows;
    await evm.sendTogether([
      ...organizations.map((organization) => hub.transaction(organization, 'organizationSignup')),
      ...people.map((person) => hub.transaction(person, 'signup')),
    ]);
    const transactions = [];
    for (const owner of people) {
      const token = contractAt(evm, tokenArtifact.abi, await hub.read('userToToken', owner));
      tokens.set(owner, token);
      transactions.push(token.transaction(owner, 'transfer', BYSTANDER, SIGNUP_BONUS));
    }
    const lastRows = new Map(balances.map((row) => [row.holder + row.tokenOwner, row]));
    for (const { holder, tokenOwner, amount } of lastRows.values()) {
      const token = tokens.get(tokenOwner)!;
      const held = people.includes(tokenOwner) ? 0n : await token.read<bigint>('balanceOf', holder);
      transactions.push(
        amount < held
          ? token.transaction(holder, 'transfer', BYSTANDER, held - amount)
          : token.transaction(BYSTANDER, 'transfer', holder, amount - held),
      );
    }
    for (const { truster, tokenOwner, percent } of trusts) {
      transactions.push(hub.transaction(truster, 'trust', tokenOwner, BigInt(percent)));
    }
    await evm.sendTogether(transactions);
  }

  await apply(network);
  return {
    ...hub,
    tokens,
    apply,
    /** What an account holds of all tokens together, as the token contracts report it. */
    async wealthOf(account: string) {
      const balances = [...tokens.values()].map((token) =>
        token.read<bigint>('balanceOf', account),
      );
      return (await Promise.all(balances)).reduce((sum, balance) => sum + balance);
    },
  };
}

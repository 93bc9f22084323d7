// The compiled Hub v2 at its Gnosis addresses. Its bytecode comes from a development dependency and
// is never shipped. What that package lacks is played by a few bytes of code, or a bare address.
import {
  BaseGroup__factory,
  BaseGroupFactory__factory,
  DemurrageCircles__factory,
  Hub__factory,
  InflationaryCircles__factory,
  NameRegistry__factory,
} from '@circles-sdk/abi-v2';
import { type Abi, AbiConstructor, AbiEvent, AbiParameters, type Hex } from 'ox';
import { DAY_ZERO } from '../../../src/models/v2/demurrage.js';
import { contractAt, type Evm, type Transaction } from '../evm.js';

export const HUB = '0xc12c1e50abb450d6205ea2c3fa861b3b834d13e8';
export const LIFT = '0x5f99a795dd2743c36d63511f0d4bc667e6d3cdb5';
export const MIGRATION = '0xd44b8dcfbadfc78ea64c55b705bfc68199b56376';
export const NAME_REGISTRY = '0xa27566fd89162cc3d40cb59c87aaaa49b85f3474';
export const TREASURY = '0x08f90ab73a515308f03a718257ff9887ed330c6e';
export const BASE_ROUTER = '0xdc287474114cc0551a81ddc2eb51783fbf34802f';
export const BASE_POLICY = '0xcdfc5135aec0afbf102c108e7f5c8a88c6112842';
/** The first mint policy on Gnosis. Its groups have no router. */
export const OTHER_POLICY = '0xcca27c26cf7bac2a9928f42201d48220f0e3a549';
const DEPLOYER = '0x9b9c71bd4a3f4d3d709bf99f9888e1a8f03d889a';
const V1_HUB = `0x${'d1'.repeat(20)}`;

/** Registering is free for this long. */
const BOOTSTRAP_SECONDS = 10n ** 10n;

const RETURNS_ZERO = '0x60206000f3';
export const RETURNS_TRUE = '0x600160005260206000f3';
const LIFT_CODE = [
  '0x36608014601a57', // Four words of calldata announce a wrapper: jump.
  '60043560243560a01b175460005260206000f3', // Return the slot `type << 160 | avatar`.
  '5b60403560203560603560a01b1755', // Store the wrapper in that slot.
  '60603560005260403560203560003560206000a3', // Log three words as topics, and the last as data.
].join('');

export const WRAPPER_DEPLOYED = AbiEvent.from(
  'event ERC20WrapperDeployed(address indexed avatar, address indexed wrapper, uint8 circlesType)',
);

export const hubAbi = Hub__factory.abi as Abi.Abi;
/** The static wrapper has all of these functions but `discountedBalances`. */
export const wrapperAbi = DemurrageCircles__factory.abi as Abi.Abi;

interface Factory {
  abi: unknown;
  bytecode: string;
}

function creation({ abi, bytecode }: Factory, ...args: unknown[]): Transaction {
  const constructor = AbiConstructor.fromAbi(abi as Abi.Abi);
  const data = AbiConstructor.encode(constructor, { bytecode: bytecode as Hex.Hex, args });
  return { from: DEPLOYER, data };
}

/** The addresses follow from the deployer's nonces, so a chain has room for one Hub. */
export async function deployContracts(evm: Evm) {
  await evm.rpc('anvil_setCode', V1_HUB, RETURNS_ZERO);
  await evm.rpc('anvil_setCode', LIFT, LIFT_CODE);
  const neighbours = [V1_HUB, NAME_REGISTRY, MIGRATION, LIFT, TREASURY];
  const hub = await evm.send(
    creation(Hub__factory, ...neighbours, BigInt(DAY_ZERO), BOOTSTRAP_SECONDS, ''),
  );
  if (hub.contract !== HUB) throw new Error('this chain has a Hub v2 already');
  // This uses a nonce up. After `anvil_setNonce`, a busy anvil may never mine the next transaction.
  await evm.send({ from: DEPLOYER, to: DEPLOYER, data: '0x' });
  const registry = await evm.send(creation(NameRegistry__factory, HUB));
  if (registry.contract !== NAME_REGISTRY) throw new Error('the name registry is out of place');
  return contractAt(evm, hubAbi, HUB);
}

/** Puts a wrapper's code at `address`, and returns the transactions that bring it to life. */
export async function placeWrapper(evm: Evm, address: string, avatar: string, isStatic: boolean) {
  const master = isStatic ? InflationaryCircles__factory : DemurrageCircles__factory;
  const code = await evm.call({ from: TREASURY, data: master.bytecode });
  await evm.rpc('anvil_setCode', address, code);
  const announcement = AbiParameters.encode(
    AbiParameters.from('bytes32, address, address, uint8'),
    [AbiEvent.getSelector(WRAPPER_DEPLOYED), avatar as Hex.Hex, address as Hex.Hex, +isStatic],
  );
  const wrapper = contractAt(evm, wrapperAbi, address);
  return [
    wrapper.transaction(DEPLOYER, 'setup', HUB, NAME_REGISTRY, avatar),
    { from: DEPLOYER, to: LIFT, data: announcement },
  ];
}

/** A real base group with its own treasury and mint handler. It registers itself. */
export async function deployBaseGroup(evm: Evm, owner: string) {
  await evm.rpc('anvil_setCode', BASE_POLICY, RETURNS_TRUE);
  const { contract } = await evm.send({ from: owner, data: BaseGroupFactory__factory.bytecode });
  const factory = contractAt(evm, BaseGroupFactory__factory.abi as Abi.Abi, contract);
  const details = [owner, owner, owner, [], 'Group', 'GRP', `0x${'00'.repeat(32)}`];
  const [address] = await factory.read<string[]>('createBaseGroup', ...details);
  await factory.write(owner, 'createBaseGroup', ...details);
  return contractAt(evm, BaseGroup__factory.abi as Abi.Abi, address.toLowerCase());
}

// What a Circles RPC host tells the SDKs besides a path, for a network on the local Hub.
import type { V2Network } from '../../../src/index.js';
import type { Evm } from '../../support/evm.js';
import type { HubV2 } from '../../support/hub-v2/index.js';
import { mockUpstream } from '../../support/mock-upstream.js';
import type { Json } from '../../support/server.js';

const HUMAN = 'CrcV2_RegisterHuman';

export async function mockCirclesRpc(
  evm: Evm,
  hub: HubV2,
  { groups = [], wrappers = [] }: V2Network,
) {
  function tokenInfo(tokenAddress: string) {
    const wrapper = wrappers.find(({ address }) => address === tokenAddress);
    const isGroup = groups.some(({ address }) => address === tokenAddress);
    const plainType = isGroup ? 'CrcV2_RegisterGroup' : HUMAN;
    const wrapperType = `CrcV2_ERC20WrapperDeployed_${wrapper?.static ? 'Inflationary' : 'Demurraged'}`;
    return {
      tokenAddress,
      tokenOwner: wrapper?.avatar ?? tokenAddress,
      tokenType: wrapper ? wrapperType : plainType,
      isWrapped: wrapper !== undefined,
      isInflationary: wrapper?.static === true,
    };
  }

  const tables: Record<string, (keys: string[]) => { columns: string[]; rows: unknown[][] }> = {
    Groups: () => ({ columns: ['group'], rows: [] }),
    Avatars: (avatars) => ({
      columns: ['avatar', 'version', 'type'],
      rows: avatars.map((avatar) => [avatar, 2, HUMAN]),
    }),
    Tokens: (tokens) => ({
      columns: ['token', 'tokenOwner', 'type'],
      rows: tokens
        .map(tokenInfo)
        .map((info) => [info.tokenAddress, info.tokenOwner, info.tokenType]),
    }),
  };

  const methods: Record<string, (...params: Json[]) => unknown> = {
    circles_query: (query) =>
      tables[query.Table ?? query.table]((query.Filter ?? query.filter)[0]?.Value),
    circles_findGroups: () => ({ results: [], hasMore: false, nextCursor: null }),
    circles_getAvatarInfoBatch: (avatars: string[]) =>
      avatars.map((avatar) => ({ avatar, version: 2, type: HUMAN })),
    circles_getTokenInfoBatch: (tokens: string[]) => tokens.map(tokenInfo),
    circles_getTokenBalances: (holder: string) =>
      Promise.all(
        wrappers
          .filter((wrapper) => wrapper.static)
          .map(async ({ address }) => ({
            ...tokenInfo(address),
            staticAttoCircles: String(await hub.balanceOf(holder, address)),
          })),
      ),
    eth_call: (...params) => evm.rpc('eth_call', ...params),
  };

  const { url, received } = await mockUpstream(async ({ body, response }) => {
    const { id, method, params } = JSON.parse(body);
    const outcome = await Promise.resolve()
      .then(() => methods[method](...params))
      .then(
        (result) => ({ result }),
        (error) => ({ error: { code: -32000, message: `${body}: ${error}` } }),
      );
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ jsonrpc: '2.0', id, ...outcome }));
  });
  return { url, methodsAsked: () => new Set(received.map(({ body }) => JSON.parse(body).method)) };
}

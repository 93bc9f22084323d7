// The params of `update_rows`, checked and described by the schemas of the two Hubs.
import { PathfinderError } from '../../../core/errors.js';
import { append } from '../../../core/maps.js';
import { NETWORK_NAMES } from '../../../models/model.js';
import type { Block } from '../../../models/shared/block.js';
import { keyCheck } from '../../../models/shared/row-keys.js';
import type { RowSchema } from '../../../models/shared/schema.js';
import type { NetworkKind } from '../../../models/types.js';
import { type V1Change, V1_SCHEMA } from '../../../models/v1/schema.js';
import { DAY_ZERO, dayOf } from '../../../models/v2/demurrage.js';
import { checkRegistrations } from '../../../models/v2/read-rows.js';
import { type V2Change, V2_HEADER, V2_SCHEMA } from '../../../models/v2/schema.js';
import {
  type Properties,
  asObject,
  nullish,
  object,
  renamedObject,
} from '../../json-types/compounds.js';
import { type JsonSchema, readParams } from '../../json-types/json-type.js';
import { camelCase } from '../named-params.js';
import { integerType, listType, withSnakeCaseKeys } from './row-types.js';

type HubVersion = 'v1' | 'v2';

/** What the meaning of rows depends on. */
export interface UpdatedNetwork {
  readonly kind: NetworkKind;
  readonly block?: Block;
}

const KEYS = {
  v1: withSnakeCaseKeys(V1_SCHEMA),
  v2: withSnakeCaseKeys({ ...V2_HEADER, ...V2_SCHEMA }),
};
const KEY_CHECKS = { v1: keyCheck(KEYS.v1), v2: keyCheck(KEYS.v2) };

const HEADER_TYPES = {
  block: nullish(integerType(V2_HEADER.block), `v2: ${V2_HEADER.block.about}`),
  timestamp: nullish(integerType(V2_HEADER.timestamp), `v2: ${V2_HEADER.timestamp.about}`),
};
const v2Header = object(HEADER_TYPES);

/** A list that both Hubs have may take either form. */
export function rowParamsJson(): JsonSchema {
  // The two lists that most updates have come first.
  const forms = new Map<string, JsonSchema[]>([
    ['trusts', []],
    ['balances', []],
  ]);
  for (const types of [listTypes('v1', V1_SCHEMA), HEADER_TYPES, listTypes('v2', V2_SCHEMA)]) {
    for (const [key, { json }] of Object.entries(types)) append(forms, key, json);
  }
  const properties = Array.from(
    forms,
    ([key, anyOf]) => [key, anyOf.length > 1 ? { anyOf } : anyOf[0]] as const,
  );
  return { type: 'object', properties: Object.fromEntries(properties) };
}

export function rowChangeOf(params: unknown, { kind, block }: UpdatedNetwork): V1Change | V2Change {
  if (kind === 'edges') {
    throw new PathfinderError(
      'INVALID_ARGUMENT',
      'update_rows needs a Circles v1 or v2 network, and an edge list has no trusts or balances: use update_edges',
    );
  }
  const read = (given: unknown): V1Change | V2Change => {
    const lists = asObject(given);
    checkLists(lists, kind);
    if (kind === 'v2') return v2ChangeOf(lists, block?.timestamp ?? DAY_ZERO);
    return { kind, ...readLists(lists, kind, V1_SCHEMA) };
  };
  return readParams({ read }, params);
}

function v2ChangeOf(lists: Record<string, unknown>, presentTime: number): V2Change {
  const { block: number, timestamp } = v2Header.read(lists);
  const rows = readLists(lists, 'v2', V2_SCHEMA, dayOf(timestamp ?? presentTime));
  checkRegistrations(rows);
  const hasBlock = (number ?? timestamp) !== undefined;
  return { kind: 'v2', ...(hasBlock && { block: { number, timestamp } }), ...rows };
}

/** A list that was dropped in silence would leave the network wrong for good. */
function checkLists(lists: Record<string, unknown>, hub: HubVersion): void {
  KEY_CHECKS[hub](lists);
  const unknown = Object.keys(lists).find((key) => {
    const value = lists[key] ?? [];
    if (Object.hasOwn(KEYS[hub], key)) return false;
    return Array.isArray(value) ? value.length > 0 : Object.hasOwn(KEYS.v2, key);
  });
  if (unknown === undefined) return;
  const name = JSON.stringify(unknown.slice(0, 64));
  const message = `${NETWORK_NAMES[hub]} takes no ${name}: use ${Object.keys(KEYS[hub]).join(', ')}`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

/** Types are made for each update, since its own time bounds its days, and only for the lists that it has. */
function readLists(
  lists: Record<string, unknown>,
  hub: HubVersion,
  schema: RowSchema,
  today = 0,
): object {
  const given = Object.entries(withSnakeCaseKeys(schema)).filter(([key]) => key in lists);
  const types = listTypes(hub, Object.fromEntries(given), today);
  return renamedObject(types, camelCase).read(lists) as object;
}

function listTypes(hub: HubVersion, schema: RowSchema, today = 0): Properties {
  const types = Object.entries(withSnakeCaseKeys(schema)).map(([key, list]) => {
    const type = listType(key, list, NETWORK_NAMES[hub], today);
    return [key, nullish(type, `${hub}: ${list.about}`)] as const;
  });
  return Object.fromEntries(types);
}

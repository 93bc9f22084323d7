// The params of `update_edges`, checked and described by the schema of an edge list.
import { EDGE_SCHEMA, type Edge, type EdgeChange } from '../../../models/edges/schema.js';
import { keyCheck } from '../../../models/shared/row-keys.js';
import { array, asObject, described, object, optional } from '../../json-types/compounds.js';
import { BadValue, type JsonType, readParams, within } from '../../json-types/json-type.js';
import { fieldType } from './row-types.js';

/** As in a file, the first that is given counts: beside an owner, `token` is the token's contract. */
const OWNER_KEYS = ['token_owner', 'tokenOwner', 'token'];

const checkEdgeList = keyCheck(EDGE_SCHEMA);
const edgeParams = object({ edges: described(array(edgeType()), EDGE_SCHEMA.edges.about) });

export const EDGE_PARAMS_JSON = edgeParams.json;

/** The params may also be the bare list of edges. */
export function edgeChangeOf(params: unknown): EdgeChange {
  const read = (given: unknown): EdgeChange => {
    checkEdgeList(asObject(given));
    return { kind: 'edges', ...edgeParams.read(given) };
  };
  return readParams({ read }, Array.isArray(params) ? { edges: params } : params);
}

function edgeType(): JsonType<Edge> {
  const { tokenOwner, ...fields } = EDGE_SCHEMA.edges.fields;
  const owner = fieldType(tokenOwner);
  const types = Object.fromEntries(
    Object.entries(fields).map(([key, field]) => [key, fieldType(field)]),
  );
  const withoutOwner = object(types);
  const read = (given: unknown): Edge => {
    const row = asObject(given);
    const edge: Record<string, unknown> = withoutOwner.read(row);
    const key = OWNER_KEYS.find((key) => (row[key] ?? null) !== null);
    if (!key) throw new BadValue('needs a token_owner');
    try {
      edge.tokenOwner = owner.read(row[key]);
    } catch (error) {
      throw within(`.${key}`, error);
    }
    return edge as unknown as Edge;
  };
  const token = optional(owner, 'The older name of token_owner');
  return { json: object({ ...types, token_owner: optional(owner), token }).json, read };
}

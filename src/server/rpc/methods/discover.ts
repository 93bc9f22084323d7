import { object } from '../../json-types/compounds.js';
import type { JsonSchema } from '../../json-types/json-type.js';
import { defineMethod, type Method } from '../method.js';
import { namedParams } from '../named-params.js';

const OPENRPC_VERSION = '1.3.2';
const JSON_SCHEMA_VERSION = 'http://json-schema.org/draft-07/schema#';

interface ObjectSchema {
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
}

export function discover(methods: readonly Method[]): Method {
  let json: string | undefined;
  return defineMethod({
    name: 'rpc.discover',
    summary: 'The OpenRPC document of this server.',
    params: namedParams({}),
    result: object({}),
    run: (_params, _call, { version }) =>
      (json ??= JSON.stringify({
        openrpc: OPENRPC_VERSION,
        info: { title: 'Pathfinder', version },
        methods: methods.map(describe),
      })),
  });
}

function describe(method: Method): object {
  const { properties = {}, required = [] } = method.params.json as ObjectSchema;
  return {
    name: method.name,
    summary: method.summary,
    tags: method.isAdministrative ? [{ name: 'administrative' }] : [],
    paramStructure: method.isPositional ? 'by-position' : 'by-name',
    params: Object.entries(properties).map(([name, schema]) => ({
      name,
      required: required.includes(name),
      schema,
    })),
    result: { name: 'result', schema: { $schema: JSON_SCHEMA_VERSION, ...method.result.json } },
  };
}

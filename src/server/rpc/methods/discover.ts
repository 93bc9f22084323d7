import * as z from 'zod';
import { defineMethod, type Method } from '../method.js';

const OPENRPC_VERSION = '1.3.2';

export function discover(methods: readonly Method[]): Method {
  let json: string | undefined;
  return defineMethod({
    name: 'rpc.discover',
    summary: 'The OpenRPC document of this server.',
    params: z.object({}),
    result: z.object({}),
    run: (_params, _call, { version }) =>
      (json ??= JSON.stringify({
        openrpc: OPENRPC_VERSION,
        info: { title: 'Pathfinder', version },
        methods: methods.map(describe),
      })),
  });
}

function describe({
  name,
  summary,
  isAdministrative,
  isPositional,
  params,
  result,
}: Method): object {
  const { properties = {}, required = [] } =
    'read' in params ? (params.json as z.core.JSONSchema.BaseSchema) : toJsonSchema(params);
  return {
    name,
    summary,
    tags: isAdministrative ? [{ name: 'administrative' }] : [],
    paramStructure: isPositional ? 'by-position' : 'by-name',
    params: Object.entries(properties).map(([key, schema]) => ({
      name: key,
      required: required.includes(key),
      schema,
    })),
    result: { name: 'result', schema: toJsonSchema(result) },
  };
}

function toJsonSchema(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
}

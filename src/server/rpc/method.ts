import type * as z from 'zod';
import { PathfinderError } from '../../core/errors.js';
import { type NearMissCheck, nearMissCheck, type Synonyms } from '../../core/near-miss.js';
import type { Schema } from '../schema/schema.js';
import type { Services } from '../services.js';
import type { Call } from './call.js';
import { isRecord } from './envelope.js';
import type { ErrorCodes } from './error-codes.js';

export interface Method<Given = unknown> {
  readonly name: string;
  readonly summary: string;
  /** It changes the graph or reads files. */
  readonly isAdministrative?: boolean;
  /** Called in place of `run` when the access rules refuse the call. */
  readonly onRefused?: (services: Services) => void;
  /** Plain `{ json, read }`: the JSON Schema of an object, and what makes `Given` of the params. */
  readonly params: Schema<Given> | z.ZodObject;
  readonly parse?: (params: unknown) => Given;
  /** Its params are described as an array. */
  readonly isPositional?: boolean;
  /** Other words for its params. They are refused by name, as misspelt params are. */
  readonly synonyms?: Synonyms;
  /** Gives names to params that came as an array. */
  readonly nameParams?: (list: unknown[]) => object;
  readonly result: z.ZodType;
  /** Codes and statuses in place of our usual ones. */
  readonly errorCodes?: Partial<ErrorCodes>;
  /** The size from which its replies are compressed on request. */
  readonly gzipFrom?: number;
  /** Gives the result. Text or bytes are taken for its JSON. */
  run(params: Given, call: Call, services: Services): unknown;
}

export function defineMethod<Given>(method: Method<Given> & { params: Schema<Given> }): Method;
export function defineMethod<Params extends z.ZodObject, Given = z.output<Params>>(
  method: Method<Given> & { readonly params: Params },
): Method;
export function defineMethod(method: Method): Method {
  return method;
}

const keyChecks = new Map<Method, NearMissCheck>();

function checkKeys(method: Method, shape: object, params: object): void {
  let check = keyChecks.get(method);
  if (!check) {
    check = nearMissCheck(Object.keys(shape), method.synonyms);
    keyChecks.set(method, check);
  }
  check(params);
}

export function parseParams(method: Method, params: unknown): unknown {
  if ('read' in method.params) return method.params.read(params);
  if (method.parse) return method.parse(params);
  const nameParams = method.nameParams ?? ((list) => (list.length === 0 ? {} : list));
  const named = Array.isArray(params) ? nameParams(params) : params;
  if (isRecord(named)) checkKeys(method, method.params.shape, named);
  const parsed = method.params.safeParse(named);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const place = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  throw new PathfinderError(
    'INVALID_ARGUMENT',
    path.length === 0 ? 'params must be an object' : `${place.join('').slice(1)} ${message}`,
  );
}

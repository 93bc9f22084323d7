// A value in a request or a result is declared once. That declaration checks it, and describes it
// in the OpenRPC document.
import { type ErrorCode, PathfinderError } from '../../core/errors.js';

/** JSON Schema, draft 7. */
export type JsonSchema = Readonly<Record<string, unknown>>;

export interface JsonType<Value = unknown> {
  readonly json: JsonSchema;
  /** Takes what `parseJson` gave, and throws at the first broken rule. */
  readonly read: (given: unknown) => Value;
  /** As a key of an object, it may be left out. */
  readonly isOptional?: boolean;
}

export type ValueOf<Type> = Type extends JsonType<infer Value> ? Value : never;

/**
 * A broken rule, such as "must be an array". It gets its place on the way up, so that a list of
 * 100,000 good rows builds no names.
 */
export class BadValue extends Error {
  readonly code: ErrorCode;
  place = '';

  constructor(rule: string, code: ErrorCode = 'INVALID_ARGUMENT') {
    super(rule);
    this.code = code;
  }
}

/** Puts a step such as `.to` or `[3]` before the place of a `BadValue`. */
export function within(step: string, error: unknown): unknown {
  if (error instanceof BadValue) error.place = step + error.place;
  return error;
}

/** Reads the whole of a call's params. A `BadValue` comes out as an error that begins with its place. */
export function readParams<Value>({ read }: Pick<JsonType<Value>, 'read'>, params: unknown): Value {
  try {
    return read(params);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    throw new PathfinderError(error.code, `${error.place.slice(1) || 'params'} ${error.message}`);
  }
}

/** The type of the values that pass a test, and are taken as they are. */
export function checked<Value>(
  json: JsonSchema,
  rule: string,
  isValid: (given: unknown) => boolean,
): JsonType<Value> {
  const read = (given: unknown): Value => {
    if (isValid(given)) return given as Value;
    throw new BadValue(rule);
  };
  return { json, read };
}

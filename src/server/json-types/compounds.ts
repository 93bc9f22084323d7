// Types that are made of other types.
import { LosslessNumber } from 'lossless-json';
import { BadValue, type JsonType, type ValueOf, within } from './json-type.js';

/** The type of each key of an object. */
export type Properties = Readonly<Record<string, JsonType>>;
export type ValuesOf<Types extends Properties> = { [Key in keyof Types]: ValueOf<Types[Key]> };

export function described<Value>(type: JsonType<Value>, description?: string): JsonType<Value> {
  return description === undefined ? type : { ...type, json: { description, ...type.json } };
}

/** May be left out, but not null. */
export function optional<Value>(
  { json, read }: JsonType<Value>,
  description?: string,
): JsonType<Value | undefined> {
  const readIfGiven = (given: unknown): Value | undefined =>
    given === undefined ? undefined : read(given);
  return described({ json, read: readIfGiven, isOptional: true }, description);
}

/** May be null, but not left out. */
export function nullable<Value>(
  { json, read }: JsonType<Value>,
  description?: string,
): JsonType<Value | null> {
  const readOrNull = (given: unknown): Value | null => (given === null ? null : read(given));
  return described({ json: { anyOf: [json, { type: 'null' }] }, read: readOrNull }, description);
}

/** May be left out, and null is the same as that. */
export function nullish<Value>(
  type: JsonType<Value>,
  description?: string,
): JsonType<Value | undefined> {
  const { json, read } = nullable(type);
  return optional({ json, read: (given) => read(given) ?? undefined }, description);
}

/** Nothing past `maxItems` is read. A malformed item before that is named in place of the length. */
export function array<Item>(item: JsonType<Item>, maxItems?: number): JsonType<Item[]> {
  const read = (given: unknown): Item[] => {
    if (!Array.isArray(given)) throw new BadValue('must be an array');
    return given.map((entry, index) => {
      if (index === maxItems) {
        const rule = `may have at most ${maxItems} entries, got ${given.length}`;
        throw new BadValue(rule, 'LIMIT_EXCEEDED');
      }
      try {
        return item.read(entry);
      } catch (error) {
        throw within(`[${index}]`, error);
      }
    });
  };
  return { json: { type: 'array', items: item.json, maxItems }, read };
}

/** Keys are read in the order given here, and other keys are ignored. */
export function object<Types extends Properties>(properties: Types): JsonType<ValuesOf<Types>> {
  return renamedObject(properties, (key) => key) as JsonType<ValuesOf<Types>>;
}

/** As `object`, but what it reads has each value under `nameOf` its key. */
export function renamedObject(properties: Properties, nameOf: (key: string) => string): JsonType {
  const entries = Object.entries(properties).map(([key, type]) => ({
    key,
    type,
    name: nameOf(key),
  }));
  const json = {
    type: 'object',
    properties: Object.fromEntries(entries.map(({ key, type }) => [key, type.json])),
    required: entries.filter(({ type }) => !type.isOptional).map(({ key }) => key),
  };
  const read = (given: unknown): object => {
    const source = asObject(given);
    const values: Record<string, unknown> = {};
    for (const { key, type, name } of entries) {
      try {
        const value = type.read(source[key]);
        if (value !== undefined) values[name] = value;
      } catch (error) {
        throw within(`.${key}`, error);
      }
    }
    return values;
  };
  return { json, read };
}

/** The first of the types that fits. */
export function anyOf<Types extends JsonType[]>(...types: Types): JsonType<ValueOf<Types[number]>> {
  const read = (given: unknown): ValueOf<Types[number]> => {
    for (const type of types) {
      try {
        return type.read(given) as ValueOf<Types[number]>;
      } catch (error) {
        if (!(error instanceof BadValue)) throw error;
      }
    }
    throw new BadValue('has none of the forms that it may have');
  };
  return { json: { anyOf: types.map(({ json }) => json) }, read };
}

export function asObject(given: unknown): Record<string, unknown> {
  const isObject = typeof given === 'object' && given !== null && !Array.isArray(given);
  if (isObject && !(given instanceof LosslessNumber)) return given as Record<string, unknown>;
  throw new BadValue('must be an object');
}

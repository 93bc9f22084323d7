import { nearMissCheck, type Synonyms } from '../../core/near-miss.js';
import { asObject, type Properties, renamedObject } from '../json-types/compounds.js';
import type { JsonType, ValueOf } from '../json-types/json-type.js';

type CamelCase<Key> = Key extends `${infer First}_${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Key;

type Given<Types> = { [Key in keyof Types & string as CamelCase<Key>]: ValueOf<Types[Key]> };

interface NamingOptions {
  /** Other words for the params. They are refused by name, as misspelt params are. */
  readonly synonyms?: Synonyms;
  /** Gives names to params that came as an array. By default, only an empty one is taken. */
  readonly fromArray?: (list: unknown[]) => unknown;
}

/** The params of one of our methods. It gets them in camel case: `max_hops` as `maxHops`. */
export function namedParams<Types extends Properties>(
  properties: Types,
  { synonyms, fromArray = (list) => (list.length === 0 ? {} : list) }: NamingOptions = {},
): JsonType<Given<Types>> {
  const params = renamedObject(properties, camelCase);
  const checkKeys = nearMissCheck(Object.keys(properties), synonyms);
  const read = (given: unknown): Given<Types> => {
    const named = asObject(Array.isArray(given) ? fromArray(given) : given);
    checkKeys(named);
    return params.read(named) as Given<Types>;
  };
  return { json: params.json, read };
}

export function camelCase(key: string): string {
  return key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

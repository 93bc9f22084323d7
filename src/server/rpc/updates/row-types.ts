// The JSON types of a model's rows. They only decode values: the rules are the model's own.
import { checkRowKeys } from '../../../models/shared/row-keys.js';
import {
  type Field,
  type FieldType,
  type IntegerRange,
  type List,
  PERCENT_RANGE,
  faultOf,
  faultOfInteger,
  fieldsOf,
} from '../../../models/shared/schema.js';
import { array, described, nullish, renamedObject } from '../../json-types/compounds.js';
import { BadValue, type JsonType } from '../../json-types/json-type.js';
import { address, amount, flag, uint256Of } from '../../json-types/scalars.js';
import { camelCase } from '../named-params.js';

/** Each gives a value as the library's callers write it, or leaves it for the check to refuse. */
const DECODERS: Record<FieldType, JsonType> = {
  address: { json: address.json, read: (given) => given },
  flag: { json: flag.json, read: (given) => given },
  percent: integerDecoder(PERCENT_RANGE),
  expiry: integerDecoder(),
  day: integerDecoder(),
  amount,
};

/** `network` is what messages call the network, and `today` its day. */
export function listType(
  name: string,
  list: List,
  network: string,
  today: number,
): JsonType<unknown[]> {
  if (!list.fields) return array(fieldType(fieldsOf(list)[0], today));
  const fields = withSnakeCaseKeys(list.fields);
  // Most often it is a row of the other Hub.
  const missing = `is missing: on ${network}, a row of ${name} is {${Object.keys(fields).join(', ')}}`;
  const types = Object.entries(fields).map(([key, field]) => {
    const type = fieldType(field, today);
    return [key, field.absent === undefined ? required(type, missing) : nullish(type)] as const;
  });
  const rows = array(renamedObject(Object.fromEntries(types), camelCase));
  const read = (given: unknown): unknown[] => {
    if (Array.isArray(given)) checkRowKeys(name, fields, given);
    return rows.read(given);
  };
  return { json: rows.json, read };
}

export function fieldType(field: Field, today = 0): JsonType {
  const decoder = DECODERS[field.type];
  const read = (given: unknown): unknown => {
    const value = decoder.read(given);
    const fault = faultOf(field, value, today);
    if (fault) throw new BadValue(fault);
    // A time too late for a number to hold, such as 2^96 - 1, is for ever, as one that is left out is.
    return typeof value === 'number' && value > Number.MAX_SAFE_INTEGER ? undefined : value;
  };
  return described({ json: decoder.json, read }, field.about);
}

export function integerType(range: IntegerRange): JsonType<number> {
  const decoder = integerDecoder(range);
  const read = (given: unknown): number => {
    const value = decoder.read(given);
    const fault = faultOfInteger(value, range);
    if (fault) throw new BadValue(fault);
    return value;
  };
  return { json: decoder.json, read };
}

export function withSnakeCaseKeys<Value>(
  values: Readonly<Record<string, Value>>,
): Record<string, Value> {
  const snakeCase = (name: string): string =>
    name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [snakeCase(name), value]),
  );
}

/** Reads whatever an amount may be written as, and gives NaN for the rest. */
function integerDecoder(range?: IntegerRange): JsonType<number> {
  return {
    json: { type: 'integer', minimum: range?.least ?? 0, maximum: range?.most },
    read: (given) => (typeof given === 'number' ? given : Number(uint256Of(given))),
  };
}

function required({ json, read }: JsonType, missing: string): JsonType {
  const readGiven = (given: unknown): unknown => {
    if (given === undefined) throw new BadValue(missing);
    return read(given);
  };
  return { json, read: readGiven };
}

/** JSON Schema, draft 7. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** One declaration of a JSON value, which both describes and checks it. */
export interface Schema<Value = unknown> {
  readonly json: JsonSchema;
  /** Takes what `parseJson` gave. Throws if it breaks a rule. */
  readonly read: (given: unknown) => Value;
}

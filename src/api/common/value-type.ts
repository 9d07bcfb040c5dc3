import { type ClassType, Field, Float, ObjectType, UseMiddleware } from "type-graphql";

interface ValueField<IsNullable = boolean> {
  readonly type: object;
  readonly description: string;
  readonly nullable: IsNullable;
  readonly mayBeInfinite?: true;
}

type KeyOf<Value> = Value extends unknown ? keyof Value : never;
type At<Value, Key> = Value extends unknown ? (Key extends keyof Value ? Value[Key] : null) : never;

/** Each field of the value, or of any of its variants. One that may be null or missing must be nullable. */
type FieldsOf<Value> = {
  [Key in KeyOf<Value>]: ValueField<[At<Value, Key>] extends [NonNullable<unknown>] ? boolean : true>;
};

/** The GraphQL type of a value from one of the pure layers. The compiler holds their fields equal. */
export function valueType<Value>(name: string, description: string, fields: FieldsOf<Value>): ClassType {
  @ObjectType(name, { description })
  class ValueType {}
  for (const [key, { type, mayBeInfinite, ...options }] of Object.entries<ValueField>(fields)) {
    Field(() => type, options)(ValueType.prototype, key);
    if (mayBeInfinite) UseMiddleware(async (_, next) => finiteOrNull(await next()))(ValueType.prototype, key);
  }
  return ValueType;
}

export function nonNull(type: object, description: string): ValueField<false> {
  return { type, description, nullable: false };
}

export function nullable(type: object, description: string): ValueField<true> {
  return { type, description, nullable: true };
}

/** For a number that may be infinite, which GraphQL's Float cannot be. */
export function nullIfUnlimited(description: string): ValueField<true> {
  return { ...nullable(Float, `${description} Null if unlimited.`), mayBeInfinite: true };
}

function finiteOrNull(value: unknown): unknown {
  return value === Infinity ? null : value;
}

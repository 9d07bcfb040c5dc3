// What users may write is declared once, as data. Its TypeScript type, its GraphQL type, its shape in files, its CSV
// columns and its form in the dashboard all follow from the declaration.

interface Declares<Value> {
  /** Never set. It carries the value's type for the compiler. */
  readonly value?: Value;
}

export interface ScalarDeclaration<Value = unknown> extends Declares<Value> {
  readonly kind: "scalar";
  readonly scalar: "text" | "boolean" | "number" | "integer" | "rate" | "duration" | "dataSize";
}

interface ListDeclaration<Value = unknown> extends Declares<Value> {
  readonly kind: "list";
  readonly item: Declaration;
}

export interface ChoiceDeclaration<Value = unknown> extends Declares<Value> {
  readonly kind: "choice";
  readonly name: string;
  readonly description: string;
  /** Each word, with its description. */
  readonly words: Readonly<Record<string, string>>;
}

export interface ObjectDeclaration<Value = unknown> extends Declares<Value> {
  readonly kind: "object";
  readonly name: string;
  readonly description: string;
  readonly fields: Readonly<Record<string, Field>>;
}

export type Declaration<Value = unknown> =
  ScalarDeclaration<Value> | ListDeclaration<Value> | ChoiceDeclaration<Value> | ObjectDeclaration<Value>;

export interface Field<Value = unknown, IsOptional = boolean> extends Declares<Value> {
  readonly holds: Declaration;
  readonly description: string;
  readonly isOptional: IsOptional;
}

export type InputOf<Declared extends Declares<unknown>> = NonNullable<Declared["value"]>;

type ObjectOf<Fields extends Record<string, Field>> = Joined<
  { [Key in keyof Fields as Fields[Key]["isOptional"] extends true ? never : Key]: InputOf<Fields[Key]> } & {
    [Key in keyof Fields as Fields[Key]["isOptional"] extends true ? Key : never]?: InputOf<Fields[Key]> | null;
  }
>;

/** An intersection as one object, which is how editors and error messages then show it. */
type Joined<Parts> = { [Key in keyof Parts]: Parts[Key] } & {};

export const TEXT: ScalarDeclaration<string> = { kind: "scalar", scalar: "text" };
export const BOOLEAN: ScalarDeclaration<boolean> = { kind: "scalar", scalar: "boolean" };
export const NUMBER: ScalarDeclaration<number> = { kind: "scalar", scalar: "number" };
export const INTEGER: ScalarDeclaration<number> = { kind: "scalar", scalar: "integer" };
// A quantity is text with its unit.
export const RATE: ScalarDeclaration<string> = { kind: "scalar", scalar: "rate" };
export const DURATION: ScalarDeclaration<string> = { kind: "scalar", scalar: "duration" };
export const DATA_SIZE: ScalarDeclaration<string> = { kind: "scalar", scalar: "dataSize" };

export function listOf<Value>(item: Declaration<Value>): ListDeclaration<Value[]> {
  return { kind: "list", item };
}

export function inputChoice<Word extends string>(
  name: string,
  description: string,
  words: Record<Word, string>,
): ChoiceDeclaration<Word> {
  return { kind: "choice", name, description, words };
}

export function inputObject<Fields extends Record<string, Field>>(
  name: string,
  description: string,
  fields: Fields,
): ObjectDeclaration<ObjectOf<Fields>> {
  return { kind: "object", name, description, fields };
}

export function required<Value>(holds: Declaration<Value>, description: string): Field<Value, false> {
  return { holds, description, isOptional: false };
}

export function optional<Value>(holds: Declaration<Value>, description: string): Field<Value, true> {
  return { holds, description, isOptional: true };
}

/** An input without the fields that are null. Each must be given, so that a new one cannot be forgotten. */
export function withoutNulls<Input>(fields: Required<Input>): Input {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null)) as Input;
}

export function mapValues<Key extends string, From, To>(
  record: Readonly<Record<Key, From>>,
  map: (value: From) => To,
): Record<Key, To> {
  return Object.fromEntries(Object.entries<From>(record).map(([key, value]) => [key, map(value)])) as Record<Key, To>;
}

// How the command line and the dashboard write operations. gql.tada types them from schema.graphql, and is not run.
import type { DocumentDecoration, initGraphQLTada } from "gql.tada";
import type { introspection } from "../../generated/schema.js";

export type { ResultOf, VariablesOf } from "gql.tada";

export type Operation<Data, Variables> = DocumentDecoration<Data, Variables>;

/** The variables of an operation, which sending does not change. */
export type Given<Variables> = NoInfer<DeeplyReadonly<Variables>>;
type DeeplyReadonly<Value> = { readonly [Name in keyof Value]: DeeplyReadonly<Value[Name]> };

/** Reads nothing but `topology(name: $topology)`. */
export type TopologyQuery<Fields, Variables> = Operation<{ topology: Fields | null }, Variables>;
/** Its variables beside `$topology`. */
export type Others<Variables> = Given<Omit<Variables, "topology">>;
export type FieldsOf<Query> = Query extends TopologyQuery<infer Fields, never> ? Fields : never;
/** A node of the connection that it names `page`. */
export type NodeOf<Query> = FieldsOf<Query> extends { page: { nodes: (infer Node)[] } } ? Node : never;

/** One of the schema's enums. */
export type Enum<Name extends keyof Types> = Types[Name] extends { enumValues: infer Values } ? Values : never;
type Types = introspection["types"];

interface Setup {
  introspection: introspection;
  scalars: { Rate: string; Duration: string; DataSize: string; DateTime: string; JSON: unknown };
  disableMasking: true;
}

/** An operation or a fragment, and the fragments that it spreads. When run, it is a list of texts, its own first. */
export const graphql = ((text: string, fragments: string[][] = []) => [
  ...new Set([text, ...fragments.flat()]),
]) as unknown as initGraphQLTada<Setup>;

export function textOf<Data, Variables>(operation: Operation<Data, Variables>): string {
  return (operation as string[]).join("\n");
}

/** The same query, of a past revision. */
export function asOf<Data, Variables>(
  revision: number,
  query: TopologyQuery<Data, Variables>,
): TopologyQuery<{ asOf: Data | null }, Variables> {
  const [text, ...fragments] = query as string[];
  return [
    `${text.replace("topology(name: $topology) {", `$& asOf(revision: ${revision}) {`)} }`,
    ...fragments,
  ] as never;
}

import { buildSchema, findBreakingChanges, type GraphQLSchema, isInputObjectType, isObjectType } from "graphql";
import { expect, it } from "vitest";
import { schema } from "../../src/api/schema.js";
import { MAIN } from "../support/server-process.js";
import { RELEASE, textOf } from "./fixtures.js";
import { flagsOf } from "./flags.js";
import * as library from "../../src/index.js";

const released = buildSchema(textOf("schema.graphql"));

/** The default of every argument and input field, which is undefined where there is none. */
function defaultsOf(schema: GraphQLSchema): Record<string, unknown> {
  const entries = Object.values(schema.getTypeMap()).flatMap((type) => {
    const of = (owner: string) => (input: any) => [`${owner}.${input.name}`, input.defaultValue];
    if (isInputObjectType(type)) return Object.values(type.getFields()).map(of(type.name));
    if (!isObjectType(type)) return [];
    return Object.values(type.getFields()).flatMap(({ name, args }) => args.map(of(`${type.name}.${name}`)));
  });
  return Object.fromEntries(entries);
}

it("serves a schema that breaks no client of the release", () => {
  expect(findBreakingChanges(released, schema)).toEqual([]);
  expect(defaultsOf(schema)).toMatchObject(defaultsOf(released));
});

it("exports all that the release's library did", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(RELEASE.exports));
});

it("takes every command and flag of the release", async () => {
  const flags = await flagsOf(MAIN);
  expect(RELEASE.flags.filter((flag: string) => !flags.includes(flag))).toEqual([]);
});

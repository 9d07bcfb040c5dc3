import "reflect-metadata";
import { Arg, Extensions, Field, FieldResolver } from "type-graphql";
import type { Metering } from "../limits/meter-results.js";

type TypeThunk = Parameters<typeof Arg>[1];
type MemberDecorator = PropertyDecorator & MethodDecorator;

// Short forms of type-graphql's decorators, with which a description cannot be left out.

export function NonNull(type: TypeThunk, description: string): MemberDecorator {
  return Field(type, { description });
}

export function Nullable(type: TypeThunk, description: string): MemberDecorator {
  return Field(type, { description, nullable: true });
}

export function Resolves(type: TypeThunk, description: string): MethodDecorator {
  return FieldResolver(type, { description });
}

export function ResolvesNullable(type: TypeThunk, description: string): MethodDecorator {
  return FieldResolver(type, { description, nullable: true });
}

export function Given(name: string, type: TypeThunk, description: string): ReturnType<typeof Arg> {
  return Arg(name, type, { description });
}

export function Optional(name: string, type: TypeThunk, description: string): ReturnType<typeof Arg> {
  return Arg(name, type, { description, nullable: true });
}

/** What the field counts for against the limit on a query's cost, where a plain field counts 1. */
export function Costs(cost: number): MemberDecorator {
  return Extensions({ cost });
}

export function Metered<Root, Args>(metering: Metering<Root, Args>): MemberDecorator {
  return Extensions({ metering });
}

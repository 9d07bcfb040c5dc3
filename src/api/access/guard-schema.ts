import { type GraphQLField, type GraphQLFieldResolver, type GraphQLSchema, isObjectType } from "graphql";
import { checkArguments } from "../common/check-arguments.js";
import { withUserErrors } from "../common/payload.js";
import type { Context } from "../context.js";
import { type Access, requireAccess } from "./allow.js";

type Resolve = GraphQLFieldResolver<unknown, Context>;

/** Puts the checks of access and arguments before each resolver, where no transport can get around them. */
export function guardSchema(schema: GraphQLSchema): GraphQLSchema {
  const mutation = schema.getMutationType();
  const roots = [schema.getQueryType(), mutation, schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      const access = field.extensions.access as Access | undefined;
      if (!access && roots.includes(type)) throw new Error(`${type.name}.${field.name} does not say who may use it.`);
      if (!access && field.args.length === 0) continue;
      if (field.subscribe) field.subscribe = guarded(field, field.subscribe, type === mutation);
      else if (field.resolve) field.resolve = guarded(field, field.resolve, type === mutation);
      else throw new Error(`${type.name}.${field.name} has no resolver to guard.`);
    }
  }
  return schema;
}

function guarded(field: GraphQLField<unknown, Context>, resolve: Resolve, isMutation: boolean): Resolve {
  const access = field.extensions.access as Access | undefined;
  const checked: Resolve = (root, args, context, info) => {
    const values = isMutation ? args.input : args;
    if (access) requireAccess(context.principal, access, `\`${field.name}\``, values);
    checkArguments(values);
    return resolve(root, args, isMutation ? { ...context, control: context.sharedControl } : context, info);
  };
  return isMutation ? withUserErrors(checked) : checked;
}

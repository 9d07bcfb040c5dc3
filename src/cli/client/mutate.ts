import { randomUUID } from "node:crypto";
import type { Given, Operation } from "../../client/graphql.js";
import { CommandError } from "../exit.js";
import type { Client } from "./client.js";

interface Payload {
  readonly userErrors: readonly { readonly message: string; readonly code: string }[];
}

/** Takes `$input`, and names its answer `payload`. */
type Mutation<Fields, Input> = Operation<{ payload: Fields }, { input: Input }>;

/** A key of its own, so that the request can safely be sent again if its answer is lost. */
export function withKey<Input extends object>(input: Input & { dryRun?: boolean }): Input {
  return input.dryRun ? input : { ...input, idempotencyKey: randomUUID() };
}

export async function tryMutation<Fields, Input extends object>(
  client: Client,
  mutation: Mutation<Fields, Input>,
  input: Given<Input>,
): Promise<Fields> {
  const isRepeatable = "idempotencyKey" in input;
  return (await (isRepeatable ? client.ask(mutation, { input }) : client.askOnce(mutation, { input }))).payload;
}

/** The same, for when a user error ends the command. */
export async function mutate<Fields extends Payload, Input extends object>(
  client: Client,
  mutation: Mutation<Fields, Input>,
  input: Given<Input>,
): Promise<Fields> {
  const payload = await tryMutation(client, mutation, input);
  if (payload.userErrors.length > 0) throw new CommandError(messageOf(payload.userErrors));
  return payload;
}

export function messageOf(userErrors: Payload["userErrors"]): string {
  return userErrors.map((error) => error.message).join(" ");
}

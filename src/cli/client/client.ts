import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { ReadableStream } from "node:stream/web";
import { setTimeout as sleep } from "node:timers/promises";
import { type Given, type Operation, textOf } from "../../client/graphql.js";
import { CommandError } from "../exit.js";

const DEFAULT_URL = "http://127.0.0.1:4000/graphql";
const RETRY_WAITS_MILLISECONDS = [200, 500, 1000, 2000, 4000];

interface Reply<Data> {
  readonly data?: Data | null;
  readonly errors?: readonly {
    readonly message: string;
    readonly extensions?: { code?: string; retryable?: boolean };
  }[];
}

/** A failure after which the same request may well succeed. */
class PassingError extends CommandError {}

/** The server's GraphQL API, as `TAILBOUND_URL` and `TAILBOUND_TOKEN` name it. */
export class Client {
  private readonly url: URL;
  private readonly token: string;
  private hasAnswered = false;

  constructor(environment: NodeJS.ProcessEnv = process.env) {
    this.url = parseUrl(environment.TAILBOUND_URL?.trim() || DEFAULT_URL);
    this.token = environment.TAILBOUND_TOKEN?.trim() ?? "";
    if (this.token === "") {
      throw new CommandError(
        "Set TAILBOUND_TOKEN to an access token. The server says at start-up where it keeps the admin's.",
      );
    }
    if (!/^[ -~]+$/.test(this.token)) throw new CommandError("TAILBOUND_TOKEN holds characters that no token has.");
  }

  /** For a query, or a mutation with an idempotency key: it is sent again if the server is briefly away or busy. */
  async ask<Data, Variables>(operation: Operation<Data, Variables>, variables: Given<Variables>): Promise<Data> {
    for (const wait of RETRY_WAITS_MILLISECONDS) {
      try {
        return await this.askOnce(operation, variables);
      } catch (error) {
        if (!(error instanceof PassingError && this.hasAnswered)) throw error;
        await sleep(wait);
      }
    }
    return this.askOnce(operation, variables);
  }

  async askOnce<Data, Variables>(operation: Operation<Data, Variables>, variables: Given<Variables>): Promise<Data> {
    const { data, errors } = await this.post<Data>(JSON.stringify({ query: textOf(operation), variables }));
    this.hasAnswered = true;
    if (data && !errors?.length) return data;
    throw failureOf(errors);
  }

  /** The JSON Lines of a route beside the GraphQL one, as they come. */
  async *lines<Line>(route: string, parameters: Record<string, string>): AsyncGenerator<Line> {
    const url = new URL(`${route}?${new URLSearchParams(parameters)}`, this.url.href.replace(/\/$/, ""));
    const { body, status } = await fetch(url, {
      headers: { authorization: `Bearer ${this.token}` },
      redirect: "manual",
    }).catch((error: unknown) => {
      throw new CommandError(`No server answers at ${url.origin} (${causeOf(error)}).`);
    });
    const input = Readable.fromWeb((body ?? new Blob([]).stream()) as ReadableStream);
    for await (const text of createInterface({ input })) {
      const errors = parseReply(text)?.errors;
      if (errors) throw failureOf(errors);
      if (status !== 200) break;
      yield JSON.parse(text) as Line;
    }
    if (status !== 200) throw new CommandError(`${url.origin + url.pathname} answered with HTTP ${status}.`);
  }

  private async post<Data>(body: string): Promise<Reply<Data>> {
    const address = this.url.origin + this.url.pathname;
    const headers = { "content-type": "application/json", authorization: `Bearer ${this.token}` };
    let status: number, text: string;
    try {
      const response = await fetch(this.url, { method: "POST", headers, body, redirect: "manual" });
      [status, text] = [response.status, await response.text()];
    } catch (error) {
      const advice = "Start one with `tailbound serve`, or set TAILBOUND_URL to its GraphQL address.";
      throw new PassingError(`No server answers at ${address} (${causeOf(error)}). ${advice}`);
    }
    const reply = parseReply<Data>(text);
    if (reply) return reply;
    if (status >= 502 && status <= 504) throw new PassingError(`The server at ${address} is away (HTTP ${status}).`);
    throw new CommandError(
      `${address} gave no GraphQL answer (HTTP ${status}). TAILBOUND_URL should look like ${DEFAULT_URL}.`,
    );
  }
}

function failureOf(errors: Reply<unknown>["errors"]): CommandError {
  const { message = "The server sent no data.", extensions } = errors?.[0] ?? {};
  if (extensions?.code === "UNAUTHENTICATED") return new CommandError(`${message} Check TAILBOUND_TOKEN.`);
  return extensions?.retryable ? new PassingError(message) : new CommandError(message);
}

/** An address without a path stands for its `/graphql`. */
function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new CommandError(`TAILBOUND_URL must be an http or https address with no user name, such as ${DEFAULT_URL}.`);
  }
  return url.pathname === "/" ? new URL("graphql", url) : url;
}

function parseReply<Data>(text: string): Reply<Data> | null {
  try {
    const reply = JSON.parse(text) as Reply<Data>;
    return reply.data || Array.isArray(reply.errors) ? reply : null;
  } catch {
    return null;
  }
}

function causeOf(error: unknown): string {
  const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
  return cause?.code ?? cause?.message ?? message;
}

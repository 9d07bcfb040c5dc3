import { type DocumentNode, GraphQLError } from "graphql";
import { LRUCache } from "lru-cache";
import type { Control, Principal } from "../control/index.js";
import { BadTokens } from "./access/bad-tokens.js";
import type { Context } from "./context.js";
import { ApiError } from "./errors/api-error.js";
import type { ApiLimits } from "./limits/limits.js";
import { LargeResults, Meter } from "./limits/meter.js";
import { parseWithinLimits } from "./limits/parse-within-limits.js";
import { RateLimiter } from "./limits/rate-limiter.js";
import { Loaders } from "./loaders.js";
import type { Visit } from "./visit.js";

const CACHED_QUERY_CHARACTERS = 250_000;

/** What every request passes before it runs, over HTTP and WebSocket alike. */
export class Gate {
  private readonly rates: RateLimiter;
  private readonly largeResults = new LargeResults();
  private readonly badTokens = new BadTokens();
  private readonly documents = new LRUCache<string, DocumentNode>({
    maxSize: CACHED_QUERY_CHARACTERS,
    maxEntrySize: CACHED_QUERY_CHARACTERS / 20,
    sizeCalculation: (_, query) => query.length,
  });

  constructor(
    private readonly control: Control,
    readonly limits: ApiLimits,
  ) {
    this.rates = new RateLimiter(limits);
  }

  /** Authenticates a request, and counts it against its token's rate. */
  async admit(authorization: unknown): Promise<Principal> {
    const principal = await this.authenticate(authorization);
    this.rates.take(principal.name);
    return principal;
  }

  async authenticate(authorization: unknown): Promise<Principal> {
    const secret = typeof authorization === "string" ? /^Bearer +(\S.*)$/i.exec(authorization)?.[1] : undefined;
    if (!secret) throw new ApiError("UNAUTHENTICATED", "A token is needed. Send `Authorization: Bearer TOKEN`.");
    const principal = await this.control.tokens.authenticate(secret);
    if (principal) return principal;
    await this.badTokens.slow();
    throw new ApiError("UNAUTHENTICATED", "The token is unknown, expired or revoked.");
  }

  /** Throws if the query is over a limit. A syntax error is returned, for the transport to report in its own way. */
  parse(query: string): DocumentNode | GraphQLError {
    try {
      const document = this.documents.get(query) ?? parseWithinLimits(query, this.limits);
      this.documents.set(query, document);
      return document;
    } catch (error) {
      if (error instanceof GraphQLError && !(error instanceof ApiError)) return error;
      throw error;
    }
  }

  contextFor(principal: Principal, { signal }: Visit): Context {
    const control = this.control.for({ name: principal.name, signal });
    const meter = new Meter(this.limits, this.largeResults, signal);
    return { control, sharedControl: this.control, principal, limits: this.limits, meter, load: new Loaders(control) };
  }
}

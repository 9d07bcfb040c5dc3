import { setMaxListeners } from "node:events";
import type { ServerResponse } from "node:http";
import { ServiceError } from "../control/index.js";

/** Nobody is there to be told, so it is neither logged nor counted. */
export const CLIENT_LEFT = new ServiceError("The client has left.", "UNAVAILABLE");

/** One operation's time with its client. Its reads stop when it ends. */
export class Visit {
  private readonly ending = new AbortController();
  readonly signal: AbortSignal = this.ending.signal;

  constructor() {
    // Each heavy read listens, and the limit on cost bounds their number.
    setMaxListeners(0, this.signal);
  }

  /** It ends with a response that was sent, too: after one field's error, others may still be at work. */
  static until(response: ServerResponse): Visit {
    const visit = new Visit();
    if (response.closed) visit.end();
    else response.once("close", () => visit.end());
    return visit;
  }

  end(): void {
    this.ending.abort(CLIENT_LEFT);
  }
}

import { setImmediate } from "node:timers/promises";
import { getHeapStatistics } from "node:v8";
import { type FieldNode, type GraphQLError, type GraphQLResolveInfo, locatedError, responsePathAsArray } from "graphql";
import { ApiError } from "../errors/api-error.js";
import { type ApiLimits, overLimit } from "./limits.js";
import { costOfItem } from "./operation-cost.js";

/** The guess of `checkCost` may have been near the limit, and a little low. */
const TIMES_THE_GUESS = 2;
/** Rough, and on the high side: an object may wait for its data, with all the promises that this takes. */
const BYTES_FOR_A_UNIT = 200;
const UNITS_FOR_AN_OBJECT = 8;
/** Up to this a result neither waits nor is held against the server's memory, so that large ones hold up no admission. */
const SMALL_RESULT_BYTES = 2_000_000;

/** How many units of large results are let go in one turn of the event loop. */
const UNITS_IN_A_SLICE = 2000;

/** What the large results under way on one server share: memory, and the request thread. */
export class LargeResults {
  heldBytes = 0;
  private slice = Promise.resolve();
  private unitsInSlice = 0;

  constructor(readonly mostBytes = getHeapStatistics().heap_size_limit / 2) {}

  /** Resolves when so much work may go on. Other requests are served between slices. */
  turn(units: number): Promise<void> {
    if (this.unitsInSlice >= UNITS_IN_A_SLICE) {
      this.slice = this.slice.then(() => setImmediate());
      this.unitsInSlice = 0;
    }
    this.unitsInSlice += units;
    return this.slice;
  }
}

/** What one operation, or one event of a subscription, has cost so far. */
export class Meter {
  private cost = 0;
  private bytes = 0;
  private heldBytes = 0;
  private allowance = 0;
  private refusal?: GraphQLError;
  private readonly items = new Map<FieldNode, { cost: number; units: number }>();
  private readonly onEnd = (): void => this.reset();

  constructor(
    private readonly limits: ApiLimits,
    private readonly shared: LargeResults,
    private readonly ended: AbortSignal,
  ) {}

  allow(cost: number): void {
    this.allowance = Math.max(this.allowance, cost);
  }

  /** Before their fields run. `fetched` says that each item is itself fetched apart. */
  chargeItems(count: number, info: GraphQLResolveInfo, fetched = false): Promise<void> | undefined {
    let [cost, units] = [0, fetched ? UNITS_FOR_AN_OBJECT : 0];
    for (const node of info.fieldNodes) {
      const each = this.items.get(node) ?? {
        cost: costOfItem(node, info, this.limits, 0),
        units: costOfItem(node, info, this.limits, UNITS_FOR_AN_OBJECT),
      };
      this.items.set(node, each);
      cost += each.cost;
      units += each.units;
    }
    return this.charge(count * cost, info, count * units);
  }

  /**
   * Returns what the field must wait for, if anything. A refusal comes that way too: were it thrown, graphql-js would
   * leave the rejections of a list's earlier items unhandled.
   */
  charge(cost: number, info: GraphQLResolveInfo, units = cost): Promise<void> | undefined {
    this.cost += cost;
    this.bytes += units * BYTES_FOR_A_UNIT;
    if (this.check(info)) return Promise.reject(this.refusal);
    if (this.bytes <= SMALL_RESULT_BYTES || units === 0) return undefined;
    this.hold();
    return this.shared.turn(units).then(() => (this.refusal ? Promise.reject(this.refusal) : undefined));
  }

  /** Once the result is sent. */
  reset(): void {
    this.shared.heldBytes -= this.heldBytes;
    this.cost = this.bytes = this.heldBytes = 0;
    this.refusal = undefined;
  }

  private check({ fieldNodes, path }: GraphQLResolveInfo): GraphQLError | undefined {
    const error = this.refusal ? null : this.excess();
    // Thousands of fields may fail after it, and graphql-js makes a new error for each unless this one has a path.
    if (error) this.refusal = locatedError(error, fieldNodes, responsePathAsArray(path));
    return this.refusal;
  }

  private excess(): unknown {
    const { limits, shared, bytes } = this;
    const remedy = "which smaller pages or fewer fields would lower";
    if (this.ended.aborted) return this.ended.reason;
    if (this.cost > TIMES_THE_GUESS * limits.queryCost + this.allowance)
      return overLimit(limits, "queryCost", `Half the cost of what was read, ${remedy},`);
    if (bytes <= SMALL_RESULT_BYTES || shared.heldBytes - this.heldBytes + bytes <= shared.mostBytes) return null;
    const details = { limit: "resultMemory", max: shared.mostBytes };
    return bytes > shared.mostBytes
      ? new ApiError(
          "LIMIT_EXCEEDED",
          `The result's size, ${remedy}, is over half of the heap (resultMemory).`,
          details,
        )
      : new ApiError("QUEUE_FULL", "Other large results fill the memory (resultMemory). Try again shortly.", details);
  }

  private hold(): void {
    if (this.heldBytes === 0) this.ended.addEventListener("abort", this.onEnd);
    this.shared.heldBytes += this.bytes - this.heldBytes;
    this.heldBytes = this.bytes;
  }
}

/** Leaves one of each, in place: a meter's refusal is the same error for every field that it stopped. */
export function dropRepeatedErrors(errors: readonly GraphQLError[] = []): void {
  const distinct = [...new Set(errors)];
  Object.assign(errors, distinct, { length: distinct.length });
}

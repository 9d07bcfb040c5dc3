import type { ResultOf } from "../../client/graphql.js";
import type { SLA } from "../../client/shared.js";
import type { Sla } from "../../network/sla.js";

/** The API has null for a limit on jitter that the model leaves out. */
export function slaOf({ maxJitterSeconds, ...sla }: ResultOf<typeof SLA>): Sla {
  return maxJitterSeconds === null ? sla : { ...sla, maxJitterSeconds };
}

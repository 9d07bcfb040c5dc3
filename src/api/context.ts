import type { Control, Principal } from "../control/index.js";
import type { ApiLimits } from "./limits/limits.js";
import type { Meter } from "./limits/meter.js";
import type { Loaders } from "./loaders.js";

/** What the resolvers of one operation share. */
export interface Context {
  /** Its reads take turns, and stop when the client leaves. */
  readonly control: Control;
  /** It waits behind no reader, and goes on though the client leaves. A mutation gets it as its `control`. */
  readonly sharedControl: Control;
  readonly principal: Principal;
  readonly limits: ApiLimits;
  readonly meter: Meter;
  readonly load: Loaders;
}

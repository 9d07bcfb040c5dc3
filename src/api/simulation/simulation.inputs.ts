import { Float, InputType, Int } from "type-graphql";
import { Nullable } from "../common/decorators.js";
import { DataSize } from "../common/scalars.js";

@InputType({ description: "How to run a simulation." })
export class SimulationInput {
  @Nullable(() => Int, "The same seed gives the same result. 1 if omitted.")
  seed?: number | null;

  @Nullable(() => Int, "The cap on work, over all runs.")
  maxEvents?: number | null;

  @Nullable(
    () => [Float],
    "Where to measure quantiles. If omitted: 0.5, the powers of ten down to 1e-4, and the SLA's probability.",
  )
  violationProbabilities?: number[] | null;

  @Nullable(() => Float, "The level of each interval: 0.95, 0.99 or 0.9999. The first if omitted.")
  confidence?: number | null;

  @Nullable(() => DataSize, "The size of the packets that stand in for a fluid. Chosen from the traffic if omitted.")
  fluidPacketSize?: string | null;

  @Nullable(
    () => [String],
    "For a flow with several paths, the links of the one to measure. The longest in an empty network if omitted.",
  )
  path?: string[] | null;

  @Nullable(
    () => Boolean,
    "Whether token buckets and periodic sources start together and send all that they may, to seek the worst case.",
  )
  aligned?: boolean | null;
}

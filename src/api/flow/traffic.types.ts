import { Float, Int, ObjectType } from "type-graphql";
import type { SlotAmount, Traffic } from "../../network/traffic.js";
import { type FieldsOf, NonNull, Nullable, NullIfUnlimited } from "../common/decorators.js";
import { ExponentialTailType } from "../link/link.types.js";

@ObjectType("SlotAmount", { description: "What a slotted source sends in a slot. The fields of other kinds are null." })
class SlotAmountType implements FieldsOf<SlotAmount> {
  @NonNull(() => String, "`exponential`, `poisson` or `markov`.")
  kind!: string;

  @Nullable(() => Float, "For `exponential`: the mean amount.")
  meanBits!: number | null;

  @Nullable(() => Float, "For `poisson`: the size of a piece.")
  sizeBits!: number | null;

  @Nullable(() => Float, "For `poisson`: the mean number of pieces.")
  meanCount!: number | null;

  @Nullable(() => [Float], "For `markov`: what is sent in each state.")
  amountsBits!: number[] | null;

  @Nullable(() => [[Float]], "For `markov`: row i holds the probabilities of each next state from state i.")
  transitions!: number[][] | null;
}

@ObjectType("Traffic", { description: "A model of one source. The fields of other kinds are null." })
export class TrafficType implements FieldsOf<Traffic> {
  @NonNull(() => String, "The field of `TrafficInput` that it was given by.")
  kind!: string;

  @Nullable(() => Float, "For `tokenBucket`, `poisson` and `ebb`: the long-run rate.")
  rateBps!: number | null;

  @Nullable(() => Float, "For `tokenBucket`: the bucket's depth.")
  burstBits!: number | null;

  @NullIfUnlimited("For `tokenBucket` and `onOff`: the top speed.")
  peakBps!: number;

  @Nullable(() => Float, "For `periodic`: the length of the window.")
  intervalSeconds!: number | null;

  @Nullable(() => Int, "For `periodic`: the most packets in a window.")
  packets!: number | null;

  @Nullable(() => Float, "For `onOff`: the mean length of a spurt.")
  meanOnSeconds!: number | null;

  @Nullable(() => Float, "For `onOff`: the mean length of a pause.")
  meanOffSeconds!: number | null;

  @Nullable(() => Float, "For `slotted`: the length of a slot.")
  slotSeconds!: number | null;

  @Nullable(() => SlotAmountType, "For `slotted`: what is sent in a slot.")
  amount!: SlotAmountType | null;

  @Nullable(() => ExponentialTailType, "For `ebb`: how far it may run ahead of its rate.")
  tail!: ExponentialTailType | null;
}

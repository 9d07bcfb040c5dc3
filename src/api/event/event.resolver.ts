import { Args, ArgsType, Resolver, Root, type SubscribeResolverData, Subscription } from "type-graphql";
import type { DecisionRecord, MarginSample } from "../../control/index.js";
import { Allow } from "../access/allow.js";
import { NonNull } from "../common/decorators.js";
import type { Context } from "../context.js";
import { DecisionType } from "../decision/decision.types.js";
import { MarginSampleType } from "../margin/margin.types.js";
import { requireExisting } from "../topology/require-existing.js";

@ArgsType()
class EventArgs {
  @NonNull(() => String, "The topology's name.")
  topology!: string;
}

function follow(stream: "decisions" | "marginChanges") {
  return async ({
    args,
    context,
  }: SubscribeResolverData<unknown, EventArgs, Context>): Promise<AsyncIterable<unknown>> => {
    // Were a cancelled start to fail, its error would end the next operation that took its id.
    const { topologies, events } = context.sharedControl;
    const [topology] = await topologies.byNames([args.topology]);
    return events[stream](requireExisting(topology, args.topology));
  };
}

/* eslint-disable @typescript-eslint/no-unused-vars -- type-graphql learns a subscription's arguments from its method. */
@Resolver()
export class EventResolver {
  @Allow("VIEWER", { topologyIn: "topology" })
  @Subscription(() => DecisionType, {
    description: "Each decision that any server commits from now on, in the ledger's order.",
    subscribe: follow("decisions"),
  })
  decisionMade(@Root() decision: DecisionRecord, @Args(() => EventArgs) _args: EventArgs): DecisionRecord {
    return decision;
  }

  @Allow("VIEWER", { topologyIn: "topology" })
  @Subscription(() => MarginSampleType, {
    description: "A sample whenever a flow's margin has moved, through any server.",
    subscribe: follow("marginChanges"),
  })
  marginChanged(@Root() sample: MarginSample, @Args(() => EventArgs) _args: EventArgs): MarginSample {
    return sample;
  }
}

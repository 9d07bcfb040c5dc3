import "reflect-metadata";
import { assertObjectType, type GraphQLSchema } from "graphql";
import { buildSchemaSync, type PubSub } from "type-graphql";
import { guardSchema } from "./access/guard-schema.js";
import { AnalysisResolver } from "./analysis/analysis.resolver.js";
import { ChangeResolver } from "./change/change.resolver.js";
import { PlanningResolver } from "./change/planning.resolver.js";
import { DecisionResolver, TopologyDecisionsResolver } from "./decision/decision.resolver.js";
import { EventResolver } from "./event/event.resolver.js";
import { FlowMutations } from "./flow/flow.mutations.js";
import { FlowRequestResolver, FlowResolver, TopologyFlowsResolver } from "./flow/flow.resolver.js";
import { LedgerEntryResolver, TopologyLedgerResolver } from "./ledger/ledger.resolver.js";
import { SnapshotResolver } from "./ledger/snapshot.resolver.js";
import { meterResults } from "./limits/meter-results.js";
import { LinkResolver, TopologyLinksResolver } from "./link/link.resolver.js";
import { FlowMarginResolver, MarginHistoryResolver, TopologyMarginsResolver } from "./margin/margin.resolver.js";
import { TopologyNodesResolver } from "./node/node.resolver.js";
import { SimulationResolver } from "./simulation/simulation.resolver.js";
import { SlaTargetHistoryResolver, SlaTargetResolver } from "./sla/sla.resolver.js";
import { TokenResolver } from "./token/token.resolver.js";
import { TopologyResolver } from "./topology/topology.resolver.js";

export const schema: GraphQLSchema = guardSchema(
  buildSchemaSync({
    resolvers: [
      AnalysisResolver,
      ChangeResolver,
      DecisionResolver,
      EventResolver,
      FlowMarginResolver,
      FlowMutations,
      FlowRequestResolver,
      FlowResolver,
      LedgerEntryResolver,
      LinkResolver,
      MarginHistoryResolver,
      PlanningResolver,
      SimulationResolver,
      SlaTargetHistoryResolver,
      SlaTargetResolver,
      SnapshotResolver,
      TokenResolver,
      TopologyDecisionsResolver,
      TopologyFlowsResolver,
      TopologyLedgerResolver,
      TopologyLinksResolver,
      TopologyMarginsResolver,
      TopologyNodesResolver,
      TopologyResolver,
    ],
    // type-graphql insists on one, though each subscription here brings its own iterator.
    pubSub: {} as PubSub,
  }),
);

meterResults(schema);

const ROOT_TYPES = {
  Query: "Reads and analyses, none of which changes anything.",
  Mutation: "Changes. Each is answered only once it is committed.",
  Subscription: "Live events, over a WebSocket that speaks graphql-ws.",
};
// type-graphql has no option for these.
for (const [name, text] of Object.entries(ROOT_TYPES)) assertObjectType(schema.getType(name)).description = text;

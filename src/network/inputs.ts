import { inputObject, type InputOf, listOf, NUMBER, optional, required, TEXT } from "./declaration.js";
import { FLOW_INPUT } from "./flow.js";
import { LINK_INPUT } from "./link.js";
import type { SLA_INPUT } from "./sla.js";
import type { TRAFFIC_INPUT } from "./traffic.js";

// What users write, in the API and in files, before it is checked.

export const NETWORK_INPUT = inputObject("NetworkInput", "A whole network, for one request. Nothing of it is stored.", {
  links: required(listOf(LINK_INPUT), "Its links."),
  flows: required(listOf(FLOW_INPUT), "Its flows."),
});

export const NODE_INPUT = inputObject("NodeInput", "A router or switch, with its place on the map.", {
  name: required(TEXT, "Unique among the topology's nodes."),
  latitude: optional(NUMBER, "Degrees north. Give both coordinates or neither."),
  longitude: optional(NUMBER, "Degrees east."),
});

export type NetworkInput = InputOf<typeof NETWORK_INPUT>;
export type NodeInput = InputOf<typeof NODE_INPUT>;
export type LinkInput = InputOf<typeof LINK_INPUT>;
export type FlowInput = InputOf<typeof FLOW_INPUT>;
export type TrafficInput = InputOf<typeof TRAFFIC_INPUT>;
export type SlaInput = InputOf<typeof SLA_INPUT>;

import type { Reason, Verdict } from "../../admission/decision.js";
import type { MethodName } from "../../calculus/bound.js";
import { enumType } from "./enum-type.js";

export const MethodEnum = enumType<MethodName>("Method", "A way to bound a flow's delay.", {
  TFA: "Total flow analysis: the sum of each port's worst-case delay.",
  SFA: "Separated flow analysis: a worst case from the service left to the flow along its whole path.",
  EXACT_TANDEM: "The tight worst case under arbitrary order, for rows and trees of links.",
  STOCHASTIC_EXACT: "EXACT_TANDEM for traffic and service with exponentially bounded excess.",
  STOCHASTIC_SFA: "SFA for traffic and service with exponentially bounded excess.",
  MARTINGALE: "A bound for one queue, from a supermartingale of its arrivals and service.",
  MGF: "An end-to-end bound from moment generating functions, for networks without cycles.",
  ENVELOPE: "The sum of each port's probabilistic delay budget, for any topology.",
  JENSEN: "Bounds on mean delay and backlog, by Jensen's inequality.",
  TANDEM_ERLANG: "An end-to-end tail of Erlang form, for links in a row.",
  TANDEM_DEMIMARTINGALE: "An end-to-end tail for links in a row, from a demimartingale inequality.",
});

export const VerdictEnum = enumType<Verdict>("Verdict", "The answer to a request for a flow.", {
  ADMITTED: "The flow meets its SLA, and every admitted flow keeps its own.",
  REJECTED: "The flow does not fit, and nothing was reserved for it.",
});

export const ReasonEnum = enumType<Reason>("Reason", "What decided a verdict.", {
  ALL_SLAS_MET: "It fits.",
  OWN_SLA_NOT_MET: "No bound shows that the flow would meet its own SLA.",
  WOULD_BREAK_OTHERS: "An admitted flow would lose its SLA.",
  OVERLOAD: "A link would be offered more than it can serve.",
  BUFFER_TOO_SMALL: "A buffer could overflow more often than an SLA allows.",
  NO_ROUTE: "No path of working links joins its ends.",
  GROUP_REJECTED: "Another flow of its group does not fit.",
});

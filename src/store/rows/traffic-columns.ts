import type { SlotAmount, Traffic } from "../../network/traffic.js";
import type { Flow } from "../generated/client.js";
import { type HasColumns, nullIfUnlimited, required, tailColumns, tailOf } from "./columns.js";

type FlowRow = Omit<Flow, "paths">;
type TrafficColumns = Pick<FlowRow, "traffic"> & Partial<FlowRow>;

export function trafficColumns(traffic: Traffic): TrafficColumns {
  switch (traffic.kind) {
    case "tokenBucket": {
      const { rateBps, burstBits, peakBps } = traffic;
      return { traffic: "tokenBucket", rateBps, burstBits, peakBps: nullIfUnlimited(peakBps) };
    }
    case "periodic":
      return { traffic: "periodic", periodSeconds: traffic.intervalSeconds, periodCount: traffic.packets };
    case "poisson":
    case "onOff": {
      const { kind, ...parameters } = traffic;
      return { traffic: kind, ...(parameters satisfies HasColumns<typeof parameters, FlowRow>) };
    }
    case "slotted":
      return { periodSeconds: traffic.slotSeconds, ...amountColumns(traffic.amount) };
    case "ebb":
      return { traffic: "ebb", rateBps: traffic.rateBps, ...tailColumns(traffic.tail) };
  }
}

function amountColumns(amount: SlotAmount): TrafficColumns {
  switch (amount.kind) {
    case "exponential":
      return { traffic: "slottedExponential", amountsBits: [amount.meanBits] };
    case "poisson":
      return { traffic: "slottedPoisson", amountsBits: [amount.sizeBits], periodCount: amount.meanCount };
    case "markov":
      return { traffic: "slottedMarkov", amountsBits: [...amount.amountsBits], transitions: amount.transitions.flat() };
  }
}

export function trafficOf(row: FlowRow): Traffic {
  const { traffic: kind, amountsBits } = row;
  const slotted = (amount: SlotAmount): Traffic => ({
    kind: "slotted",
    slotSeconds: required(row.periodSeconds),
    amount,
  });
  switch (kind) {
    case "tokenBucket":
      return {
        kind,
        rateBps: required(row.rateBps),
        burstBits: required(row.burstBits),
        peakBps: row.peakBps ?? Infinity,
      };
    case "periodic":
      return { kind, intervalSeconds: required(row.periodSeconds), packets: required(row.periodCount) };
    case "poisson":
      return { kind, rateBps: required(row.rateBps) };
    case "onOff":
      return {
        kind,
        peakBps: required(row.peakBps),
        meanOnSeconds: required(row.meanOnSeconds),
        meanOffSeconds: required(row.meanOffSeconds),
      };
    case "slottedExponential":
      return slotted({ kind: "exponential", meanBits: amountsBits[0] });
    case "slottedPoisson":
      return slotted({ kind: "poisson", sizeBits: amountsBits[0], meanCount: required(row.periodCount) });
    case "slottedMarkov": {
      const states = amountsBits.length;
      const transitions = amountsBits.map((_, state) => row.transitions.slice(state * states, (state + 1) * states));
      return slotted({ kind: "markov", amountsBits, transitions });
    }
    case "ebb":
      return { kind, rateBps: required(row.rateBps), tail: tailOf(row) };
  }
}

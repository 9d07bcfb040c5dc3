import type { Network } from "../network/network.js";
import { fluidErrorSeconds } from "./fluid-packets.js";
import { REPLICATIONS } from "./limits.js";
import { notesOn } from "./notes.js";
import { bufferBitsOf } from "./ports/port.js";
import { sampleHorizons, sampleSteadyState } from "./sampling.js";
import { scenarioOf } from "./scenario.js";
import { scopeOf } from "./scope.js";
import { checkAffordable, settingsOf } from "./settings.js";
import type { DelayDistribution, Estimate, Simulation, SimulationOptions } from "./simulation.js";
import type { Histogram } from "./statistics/histogram.js";
import { meanEstimate, probabilityEstimate } from "./statistics/intervals.js";
import { delayDistribution, Tail } from "./statistics/tail.js";

/** Simulates, packet by packet, the part of the network that can affect one flow. Throws `InputError` if it cannot. */
export function simulate(network: Network, flowName: string, options: SimulationOptions = {}): Simulation {
  const scope = scopeOf(network, flowName, options.path ?? null);
  const { sla, trafficClass } = scope.watched;
  const { seed, maxEvents, probabilities, confidence, fluidPacketBits, conduct } = settingsOf(options, sla);
  const scenario = scenarioOf(scope, fluidPacketBits, conduct);
  checkAffordable(scenario, maxEvents);

  const horizonSeconds = sla?.guarantee === "OVER_HORIZON" ? sla.horizonSeconds : null;
  const horizons = horizonSeconds ? sampleHorizons(scenario, seed, Math.floor(maxEvents / 2), horizonSeconds) : null;
  const horizonEvents = horizons?.events ?? 0;
  const sample = sampleSteadyState(scenario, seed, maxEvents - horizonEvents);

  const distribution = (histogram: Histogram): DelayDistribution =>
    delayDistribution(new Tail(histogram, confidence), probabilities, sla?.maxDelaySeconds ?? null);
  const mean = ({ weightedValues, weights, infiniteWeights }: Histogram): Estimate => {
    const finiteWeights = weights.map((weight, replication) => weight - infiniteWeights[replication]);
    return meanEstimate(weightedValues, finiteWeights, confidence);
  };
  const backlog = new Tail(sample.backlog, confidence);
  const result = {
    flowName,
    path: scope.watchedPath.map(({ link }) => link.name),
    seed,
    confidence,
    replications: REPLICATIONS,
    events: horizonEvents + sample.events,
    simulatedSeconds: sample.measuredSeconds,
    packets: sample.perPacket.samples,
    perPacket: distribution(sample.perPacket),
    perInstant: distribution(sample.perInstant),
    overHorizon: horizons && distribution(horizons.worst),
    minDelaySeconds: sample.minDelaySeconds < Infinity ? sample.minDelaySeconds : null,
    meanDelaySeconds: mean(sample.perPacket),
    lossProbability: scope.watchedPath.some(({ link }) => bufferBitsOf(link, trafficClass) < Infinity)
      ? probabilityEstimate(sample.perPacket.infiniteWeights, sample.perPacket.weights, confidence)
      : { value: 0, lower: 0, upper: 0 },
    backlog: probabilities.map((violationProbability) => ({
      violationProbability,
      backlogBits: backlog.quantile(violationProbability),
    })),
    meanBacklogBits: mean(sample.backlog),
    fluidPacketBits: scenario.fluidPacketBits,
    fluidErrorSeconds: fluidErrorSeconds(scope, scenario.flowSenders, scenario.fluidPacketBits),
  };
  return { ...result, notes: notesOn(result, scenario, sample) };
}

import { Gauge, type Registry } from "prom-client";
import { type Control, type Principal, ServiceError, type TopologySummary } from "../../control/index.js";
import { pagesOf } from "../common/pages-of.js";
import { classMetrics } from "./class-metrics.js";

type Figure = readonly [name: string, help: string, read: (summary: TopologySummary) => number | null | undefined];

const FIGURES: readonly Figure[] = [
  ["flows", "Admitted flows.", (summary) => summary.flowCount],
  ["sla_flows", "Admitted flows that have an SLA.", (summary) => summary.slaFlowCount],
  ["violated_flows", "Admitted flows that no longer meet their SLA.", (summary) => summary.violatedFlowCount],
  ["links", "Links.", (summary) => summary.linkCount],
  ["down_links", "Links that are down.", (summary) => summary.downLinkCount],
  [
    "highest_link_load_ratio",
    "The mean load of the busiest link, without best effort.",
    (summary) => summary.busiestLink?.load,
  ],
  [
    "tightest_margin_ratio",
    "The least margin as a share of its SLA.",
    (summary) => summary.tightestMargin?.marginShare,
  ],
];

/** Adds a few figures for each topology that the token reaches. A scrape still succeeds while they cannot be read. */
export async function addTopologyMetrics(registry: Registry, control: Control, principal: Principal): Promise<void> {
  const registers = [registry];
  const gauges = FIGURES.map(([name, help, read]) => ({
    read,
    gauge: new Gauge({ name: `tailbound_topology_${name}`, help, labelNames: ["topology"], registers }),
  }));
  const addClassesOf = classMetrics(registry, control);
  const complete = new Gauge({
    name: "tailbound_topologies_readable",
    help: "1 if this scrape could read every topology, and 0 if the database or an analysis failed it.",
    registers,
  });

  try {
    for await (const topologies of pagesOf((page) => control.topologies.page({ names: principal.topologies }, page))) {
      for (const topology of topologies) {
        const summary = await control.margins.summary(topology);
        for (const { gauge, read } of gauges) {
          const value = read(summary);
          if (value != null) gauge.set({ topology: topology.name }, value);
        }
        await addClassesOf(topology);
      }
    }
    complete.set(1);
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    complete.set(0);
  }
}

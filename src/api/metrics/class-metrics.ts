import { Gauge, type Registry } from "prom-client";
import type { ClassStatus } from "../../admission/status.js";
import type { Control, Topology } from "../../control/index.js";
import { STATUS_PROBABILITY } from "../link/link.types.js";

/** For each topology, so that the number of series has a limit. */
const MOST_CLASSES = 1000;

type Figure = readonly [name: string, help: string, read: (status: ClassStatus) => number | null];

/** Best effort has no bounds by design, and so no series. In any other class a missing bound is +Inf. */
const FIGURES: readonly Figure[] = [
  ["load_ratio", "Declared mean traffic over the rate that the class is sure of.", ({ load }) => load],
  [
    "delay_bound_seconds",
    "A bound on the class's queueing delay.",
    ({ bestEffort, delaySeconds }) => (bestEffort ? null : (delaySeconds ?? Infinity)),
  ],
  [
    "backlog_bound_bytes",
    "A bound on the class's queue.",
    ({ bestEffort, backlogBits }) => (bestEffort ? null : (backlogBits ?? Infinity) / 8),
  ],
];

/** Registers the gauges of traffic classes, and returns what fills them for one topology. */
export function classMetrics(registry: Registry, control: Control): (topology: Topology) => Promise<void> {
  const labelNames = ["topology", "link", "class", "class_name", "best_effort"];
  const gauges = FIGURES.map(([name, help, read]) => ({
    read,
    gauge: new Gauge({ name: `tailbound_class_${name}`, help, labelNames, registers: [registry] }),
  }));
  return async (topology) => {
    for (const status of await control.margins.busiestClasses(topology, MOST_CLASSES, STATUS_PROBABILITY)) {
      const labels = [topology.name, status.link, `${status.trafficClass}`, status.name ?? "", `${status.bestEffort}`];
      for (const { gauge, read } of gauges) {
        const value = read(status);
        if (value !== null) gauge.labels(...labels).set(value);
      }
    }
  };
}

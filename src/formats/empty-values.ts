import type { LinkClassInput } from "../network/link-class.js";
import type { Warn } from "./network-file.js";
import { Notes } from "./notes.js";

/** The fields whose default may promise more than was meant, and what that default is. */
const HOPEFUL_DEFAULTS = {
  sources: "one source",
  packetSize: "1500B",
  trafficClass: "class 0, which is served first,",
  sla: "no limit on delay",
  propagation: "zero",
  latency: "zero",
  overhead: "zero",
  buffer: "unlimited",
};

/** The same for a class of a link. */
const CLASS_DEFAULTS = {
  bestEffort: "no best-effort traffic",
  idleSlope: "no shaper",
  priority: "false",
  weight: "not given",
  quantum: "not given",
  buffer: "the link's",
};

interface Named {
  readonly name: string;
  readonly classes?: readonly LinkClassInput[] | null;
  readonly slaTarget?: string | null;
}

/** Warns of flows or links in which such a field is there but null, as an empty cell is: it may have been forgotten. */
export function warnOfEmptyValues(inputs: readonly Named[], warn: Warn): void {
  const notes = new Notes();
  for (const input of inputs) {
    for (const [key, value] of Object.entries(input)) {
      if (value !== null || !Object.hasOwn(HOPEFUL_DEFAULTS, key) || (key === "sla" && input.slaTarget)) continue;
      const assumed = HOPEFUL_DEFAULTS[key as keyof typeof HOPEFUL_DEFAULTS];
      notes.add(`Read an empty ${key === "sla" ? "SLA" : `\`${key}\``} as ${assumed} for`, input.name);
    }
    for (const linkClass of input.classes ?? []) {
      for (const [key, assumed] of Object.entries(CLASS_DEFAULTS)) {
        if (linkClass[key as keyof typeof CLASS_DEFAULTS] !== null) continue;
        notes.add(`Read an empty \`${key}\` of class ${linkClass.trafficClass} as ${assumed} for`, input.name);
      }
    }
  }
  notes.tell(warn);
}

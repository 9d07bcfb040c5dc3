import type { FlowInput, LinkInput, NodeInput, SlaInput } from "../network/inputs.js";

export type NetworkFormat =
  | "graphml"
  | "gml"
  | "sndlib"
  | "sndlib-xml"
  | "node-link"
  | "repetita"
  | "containerlab"
  | "link-table"
  | "saihu"
  | "wopanet"
  | "tailbound";

/** All that a file can say of a topology, as inputs. */
export interface NetworkDocument {
  name: string | null;
  nodes: NodeInput[];
  links: LinkInput[];
  downLinks: string[];
  slaTargets: { name: string; sla: SlaInput }[];
  flows: FlowInput[];
  policy: { methods?: string[] | null; allowEstimates?: boolean | null; maxLoad?: number | null } | null;
}

export interface NetworkFile extends NetworkDocument {
  format: NetworkFormat;
  /** Sentences on whatever was dropped, renamed or assumed. */
  warnings: string[];
}

export interface TextOptions {
  /** For a file that neither marks nor declares its encoding, and is not UTF-8. */
  readonly encoding?: string;
}

export interface IgnoreOptions {
  /** Columns, and attributes of a graph's links, to pass over whatever they hold. */
  readonly ignore?: readonly string[];
}

export interface FlowsOptions extends TextOptions, IgnoreOptions {
  /** For flows that give `maxDelay` without one. */
  readonly violationProbability?: string;
}

export interface ReadOptions extends TextOptions, IgnoreOptions {
  /** The rate of every link, whatever the file says. */
  readonly rate?: string;
  /** For links that have neither a speed nor a plain label. */
  readonly defaultRate?: string;
  /** For links that have no delay, length or coordinates. */
  readonly defaultPropagation?: string;
  /** The unit of capacities that the file gives as bare numbers. */
  readonly rateUnit?: string;
  /** The units of a graph's delays and lengths that are bare numbers. */
  readonly delayUnit?: string;
  readonly lengthUnit?: string;
  /** What a graph's coordinates are, where the file leaves it in doubt. A drawing's are ignored. */
  readonly coordinates?: "degrees" | "drawing";
  /** The units of bare times and sizes in a WOPANet file. */
  readonly timeUnit?: string;
  readonly sizeUnit?: string;
  /** The worst-case SLA of Saihu's flows, and of WOPANet's that have no deadline. */
  readonly maxDelay?: string;
  readonly profile?: LinkProfile;
}

/** What to give every link, whatever the file says. An `idleSlope` may be a percentage of the link's rate. */
export type LinkProfile = Pick<LinkInput, "scheduler" | "weights" | "classes" | "overhead" | "regulator" | "buffer">;

export type Warn = (sentence: string) => void;

export function emptyDocument(): NetworkDocument {
  return { name: null, nodes: [], links: [], downLinks: [], slaTargets: [], flows: [], policy: null };
}

import type { LinkClass } from "../../network/link-class.js";
import type { Link, Service } from "../../network/link.js";
import type { Link as LinkRow, LinkClass as ClassRow } from "../generated/client.js";
import { type HasColumns, nullIfUnlimited, required, tailColumns, tailOf } from "./columns.js";

interface LinkRows {
  readonly row: Partial<LinkRow>;
  readonly classRows: readonly ClassRow[];
}

export function linkRows(topologyId: number, { from, to, service, classes, ...link }: Link): LinkRows {
  const row = {
    ...(link satisfies HasColumns<typeof link, LinkRow>),
    ...serviceColumns(service),
    topologyId,
    fromNode: from,
    toNode: to,
    lineRateBps: nullIfUnlimited(link.lineRateBps),
    bufferBits: nullIfUnlimited(link.bufferBits),
    weights: [...link.weights],
  };
  const classRows = (classes ?? []).map((linkClass, position) => ({
    ...(linkClass satisfies HasColumns<LinkClass, ClassRow>),
    topologyId,
    linkName: link.name,
    position,
  }));
  return { row, classRows };
}

export function linkOf(row: LinkRow, classes: readonly ClassRow[]): Link {
  return {
    name: row.name,
    from: row.fromNode,
    to: row.toNode,
    rateBps: row.rateBps,
    lineRateBps: row.lineRateBps ?? Infinity,
    propagationSeconds: row.propagationSeconds,
    latencySeconds: row.latencySeconds,
    scheduler: row.scheduler,
    weights: row.weights,
    bufferBits: row.bufferBits ?? Infinity,
    service: serviceOf(row),
    down: row.down,
    ...(classes.length > 0 && { classes: classes.map(linkClassOf) }),
    ...(row.overheadBits !== null && { overheadBits: row.overheadBits }),
    ...(row.regulator !== null && { regulator: row.regulator }),
  };
}

function linkClassOf(row: ClassRow): LinkClass {
  const { trafficClass, name, priority, weight, quantumBits, idleSlopeBps, bufferBits, bestEffortBits } = row;
  return { trafficClass, name, priority, weight, quantumBits, idleSlopeBps, bufferBits, bestEffortBits };
}

function serviceColumns(service: Service): Partial<LinkRow> {
  const { kind, ...parameters } = service;
  return { service: kind, ...(service.kind === "ebl" ? tailColumns(service.tail) : parameters) };
}

function serviceOf(row: LinkRow): Service {
  switch (row.service) {
    case "constant":
      return { kind: "constant" };
    case "poisson":
      return { kind: "poisson", quantumBits: required(row.quantumBits) };
    case "slotted":
      return { kind: "slotted", slotSeconds: required(row.slotSeconds), availability: required(row.availability) };
    case "ebl":
      return { kind: "ebl", tail: tailOf(row) };
  }
}

import type { Link, Service } from "../../network/link.js";
import type { Link as LinkRow } from "../generated/client.js";
import { type HasColumns, nullIfUnlimited, required, tailColumns, tailOf } from "./columns.js";

export function linkRow(topologyId: number, { from, to, service, ...link }: Link): Partial<LinkRow> {
  return {
    ...(link satisfies HasColumns<typeof link, LinkRow>),
    ...serviceColumns(service),
    topologyId,
    fromNode: from,
    toNode: to,
    lineRateBps: nullIfUnlimited(link.lineRateBps),
    bufferBits: nullIfUnlimited(link.bufferBits),
    weights: [...link.weights],
  };
}

export function linkOf(row: LinkRow): Link {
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
  };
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

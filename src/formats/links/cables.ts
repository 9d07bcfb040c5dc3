import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import { wordsOf } from "../names.js";
import type { Warn } from "../network-file.js";
import { Notes } from "../notes.js";
import { listed } from "../wording.js";

// From a list of cables, such as NetBox's, to the connections between the devices that forward packets.

export interface End {
  readonly device: string;
  /** Empty if the file does not say, as is `type`. */
  readonly port: string;
  /** Such as "dcim.frontport". */
  readonly type: string;
}

export interface Cable {
  readonly row: number;
  readonly ends: readonly [End, End];
  /** Such as "cat6" or "power". */
  readonly type: string;
}

export interface Connection<Segment> {
  readonly from: End;
  readonly to: End;
  /** Several where it runs through patch panels. */
  readonly cables: readonly Segment[];
}

/** Leaves out what carries no packets, and joins the cables that meet in a patch panel. */
export function connectionsOf<Segment extends Cable>(all: readonly Segment[], warn: Warn): Connection<Segment>[] {
  const cables = dataCables(all, warn);
  const plugs = new Map<string, { cable: Segment; end: End }[]>();
  for (const cable of cables) {
    for (const end of cable.ends.filter(({ port }) => port !== "")) {
      const sharing = [...(plugs.get(socketOf(end)) ?? []), { cable, end }];
      plugs.set(socketOf(end), sharing);
      if (sharing.length > 2 || (sharing.length === 2 && !mayBeJoined(sharing[0].end, end))) {
        throw new InputError(
          `Rows ${sharing[0].cable.row} and ${cable.row} both end at the port ${quote(end.port)} of ${quote(end.device)}.`,
        );
      }
    }
  }
  // An export does not give a port's type. Only a panel has two cables on one port, one on each face.
  const isOfPanel = (end: End): boolean => faceOf(end) !== null || plugs.get(socketOf(end))?.length === 2;
  const panels = new Set(cables.flatMap(({ ends }) => ends.filter(isOfPanel).map(({ device }) => device)));
  const isPassive = (end: End): boolean => (end.type === "" ? panels.has(end.device) : faceOf(end) !== null);

  const followed = new Set<Segment>();
  const notes = new Notes();
  const connections = cables.flatMap((first) => {
    const from = first.ends.find((end) => !isPassive(end));
    if (!from || followed.has(first)) return [];
    const chain = [first];
    let to = otherEnd(first, from);
    while (isPassive(to)) {
      const next = plugs.get(socketOf(to))?.find(({ end }) => end !== to);
      if (!next) {
        notes.add("Left out cables that lead no further than a patch panel, from", `${from.device} ${from.port}`);
        return [];
      }
      chain.push(next.cable);
      to = otherEnd(next.cable, next.end);
    }
    for (const cable of chain) followed.add(cable);
    return [{ from, to, cables: chain }];
  });
  if (panels.size > 0) {
    warn(`Took each front port to lead to the rear port of its name, in the patch panels ${listed([...panels])}.`);
  }
  notes.tell(warn);
  return connections;
}

function dataCables<Segment extends Cable>(all: readonly Segment[], warn: Warn): Segment[] {
  const seen = new Set<string>();
  const reasonToDrop = ({ ends, type }: Cable): string | null => {
    const kinds = [type, ...ends.map((end) => end.type || end.port)];
    if (kinds.some((kind) => /power|console|^(?:psu|pem|outlet|con\d)/i.test(kind))) return "for power or a console";
    if (ends.some(({ device }) => device === "")) return "with no device at one end";
    const key = JSON.stringify(ends.map((end) => JSON.stringify(end)).sort());
    if (seen.has(key) && ends.some(({ port }) => port !== "")) return "listed before";
    seen.add(key);
    return null;
  };
  const reasons = all.map(reasonToDrop);
  for (const reason of new Set(reasons)) {
    const dropped = all.filter((_, index) => reasons[index] === reason);
    if (reason) warn(`Left out ${counted(dropped.length, "cable")} ${reason}. The first is row ${dropped[0].row}.`);
  }
  return all.filter((_, index) => reasons[index] === null);
}

function otherEnd({ ends }: Cable, end: End): End {
  return ends[0] === end ? ends[1] : ends[0];
}

function faceOf({ type, port }: End): string | null {
  return /front|rear/.exec((type || port).toLowerCase())?.[0] ?? null;
}

function mayBeJoined(a: End, b: End): boolean {
  const faces = [faceOf(a), faceOf(b)];
  return faces.includes(null) ? a.type === "" && b.type === "" : faces[0] !== faces[1];
}

/** The same for the two faces of a panel's port: "Front 1" and "Rear 1". */
function socketOf(end: End): string {
  const port = faceOf(end) === null ? end.port : wordsOf(end.port).filter((word) => !/^(?:front|rear)$/.test(word));
  return JSON.stringify([end.device, port]);
}

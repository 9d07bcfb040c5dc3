import { listNames } from "../../admission/explain/phrases.js";
import type { Link } from "../../network/link.js";

const EQUIPMENT: Readonly<Record<string, (before: Link, after: Link) => boolean>> = {
  classes: (before, after) => before.classes !== undefined && after.classes === undefined,
  overhead: (before, after) => before.overheadBits !== undefined && after.overheadBits === undefined,
  regulator: (before, after) => before.regulator !== undefined && after.regulator === undefined,
};

/** A sentence for each thing that changed links leave out. A client that predates these fields leaves them out unawares. */
export function describeLostEquipment(links: ReadonlyMap<string, Link>, changed: readonly Link[]): string[] {
  return Object.entries(EQUIPMENT).flatMap(([noun, isLost]) => {
    const names = changed.filter((link) => isLost(links.get(link.name) ?? link, link)).map(({ name }) => name);
    return names.length > 0 ? `The edit removes the ${noun} of ${listNames(names)}.` : [];
  });
}

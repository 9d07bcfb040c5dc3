import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import type { NodeInput } from "../../network/inputs.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { readNumber } from "../shape.js";
import { listed } from "../wording.js";
import { firstOf, type Graph } from "./graph.js";

export interface Place {
  readonly latitude: number;
  readonly longitude: number;
}

export interface Places {
  /** In the order of the nodes. */
  readonly places: readonly (Place | null)[];
  /** Why they may be a drawing's, if they may. */
  readonly doubt: string | null;
}

export const SECONDS_PER_KM = 5e-6;
const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;

/** Where each node is on Earth, as far as the file can be believed. */
export function readPlaces(
  { nodes, mayBeDrawn = false }: Graph,
  names: readonly string[],
  { coordinates }: ReadOptions,
  warn: Warn,
): Places {
  const none = { places: nodes.map(() => null), doubt: null };
  if (coordinates === "drawing") return none;
  const named = nodes.map(({ attributes }, index) =>
    toPlace(
      firstOf(attributes, ["longitude", "lon", "lng", "long"]),
      firstOf(attributes, ["latitude", "lat"]),
      names[index],
    ),
  );
  const isNamed = named.some((place) => place !== null);
  const places = isNamed
    ? named
    : nodes.map(({ position }, index) => toPlace(position?.[0], position?.[1], names[index]));
  const values = places.flatMap((place) => (place ? [place.longitude, place.latitude] : []));
  const isInUnitSquare = values.every((value) => Math.abs(value) <= 1);
  // A drawing's layout lies within the unit square, and says nothing of distance.
  if (!isNamed && isInUnitSquare && coordinates !== "degrees") return none;

  // Some files put pixels where degrees belong. One impossible place shows that none can be trusted.
  const impossible = places.findIndex((at) => at && (Math.abs(at.latitude) > 90 || Math.abs(at.longitude) > 180));
  if (impossible >= 0) {
    warn(`Ignored all coordinates, since those of ${quote(names[impossible])} are no place on Earth.`);
    return none;
  }

  const doubt = isNamed ? doubtOf(values, isInUnitSquare, mayBeDrawn) : "`pos` may be a drawing";
  return { places: withoutPlaceholders(places, names, warn), doubt: coordinates === "degrees" ? null : doubt };
}

/** Two nodes are too few to judge by. */
function doubtOf(values: readonly number[], isInUnitSquare: boolean, mayBeDrawn: boolean): string | null {
  if (values.length <= 4) return null;
  if (isInUnitSquare) return "The coordinates all lie between -1 and 1, and may be a drawing";
  return mayBeDrawn && values.every(Number.isInteger)
    ? "The coordinates are all whole numbers, and may be a drawing"
    : null;
}

/** Programs write 0, 0 for a place that they do not know, which would put such nodes no distance apart. */
function withoutPlaceholders(places: (Place | null)[], names: readonly string[], warn: Warn): (Place | null)[] {
  const isZero = (place: Place | null): boolean => place?.latitude === 0 && place.longitude === 0;
  const zeros = names.filter((_, index) => isZero(places[index]));
  if (zeros.length < 2) return places;
  warn(`Ignored the coordinates of ${counted(zeros.length, "node")} at 0, 0: ${listed(zeros)}.`);
  return places.map((place) => (isZero(place) ? null : place));
}

function toPlace(x: string | undefined, y: string | undefined, node: string): Place | null {
  const [latitude, longitude] = [readDegrees(y, node), readDegrees(x, node)];
  return latitude === null || longitude === null ? null : { latitude, longitude };
}

function readDegrees(text: string | undefined, node: string): number | null {
  if (text === undefined || /^(?:none|null|nan|)$/i.test(text)) return null;
  // No coordinate reaches the thousands, so a comma can only be a decimal mark.
  const degrees = readNumber(text.replace(",", "."));
  if (degrees === null) throw new InputError(`The node ${quote(node)} has ${quote(text)} for a coordinate in degrees.`);
  return degrees;
}

export function isPlaced(node: NodeInput): node is NodeInput & Place {
  return node.latitude != null && node.longitude != null;
}

/** By the haversine formula. */
export function greatCircleKm(a: Place, b: Place): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const ofAngle =
    haversine(b.latitude - a.latitude) +
    Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS) * haversine(b.longitude - a.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(ofAngle)));
}

/** The point of the surface above their centre of mass. */
export function centreOf(places: readonly Place[]): Place {
  let [x, y, z] = [0, 0, 0];
  for (const { latitude, longitude } of places) {
    x += Math.cos(latitude * RADIANS) * Math.cos(longitude * RADIANS);
    y += Math.cos(latitude * RADIANS) * Math.sin(longitude * RADIANS);
    z += Math.sin(latitude * RADIANS);
  }
  return { latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS, longitude: Math.atan2(y, x) / RADIANS };
}

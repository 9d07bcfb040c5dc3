import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { protectedLoad } from "../../network/protected-load.js";
import { count, percent } from "../format.js";
import { delayText, describeEquipment, hasBestEffort } from "../links/link-figures.js";
import { linkHref } from "../route.js";
import { Arrows } from "./arrows.js";
import { boxAround, type Drawing, drawNetwork } from "./draw-network.js";
import { LINK_LENGTH, type Point } from "./place-nodes.js";
import type { MapLink, Network } from "./queries.js";
import type { Shading } from "./shading.js";
import { useViewport } from "./use-viewport.js";
import { visibleLabels } from "./visible-labels.js";

const ZOOM_STEP = 1.5;
const PAN_PIXELS = 60;
/** While a typical link is shorter than this, lines and dots are drawn finer, and fewer names are written. */
const DENSE_LINK_PIXELS = 25;
const MOST_LABELS = { dense: 10, roomy: 60 };

interface NetworkMapProps {
  readonly network: Network;
  readonly shading: Shading;
  readonly litPath: readonly string[];
}

export function NetworkMap({ network, shading, litPath }: NetworkMapProps): VNode {
  const svg = useRef<SVGSVGElement>(null);
  const structure = useMemo(
    () => JSON.stringify([network.nodes, network.links.map(({ name, from, to }) => [name, from, to])]),
    [network],
  );
  const drawing = useMemo(() => drawNetwork(network), [structure]);
  const whole = useMemo(
    () => boxAround([...drawing.nodes.values(), ...pointsOf(drawing, [...drawing.links.keys()])]),
    [drawing],
  );
  const { size, transform, zoomBy, panBy, fit } = useViewport(svg, whole);
  const litPoints = pointsOf(drawing, litPath);
  const shapes = useMemo(
    () => <Shapes {...{ network, drawing, shading, litPath }} />,
    [network, drawing, shading, litPath],
  );

  const density = transform.k * LINK_LENGTH < DENSE_LINK_PIXELS ? "dense" : "roomy";
  const isLit = (label: Point): boolean => litPoints.some(({ x, y }) => x === label.x && y === label.y);
  const labels = [...drawing.labels.filter(isLit), ...drawing.labels].map(({ text, x, y }) => ({
    text,
    x: transform.applyX(x),
    y: transform.applyY(y),
  }));

  const keys: Readonly<Record<string, () => void>> = {
    ArrowLeft: () => panBy(PAN_PIXELS, 0),
    ArrowRight: () => panBy(-PAN_PIXELS, 0),
    ArrowUp: () => panBy(0, PAN_PIXELS),
    ArrowDown: () => panBy(0, -PAN_PIXELS),
    "+": () => zoomBy(ZOOM_STEP),
    "=": () => zoomBy(ZOOM_STEP),
    "-": () => zoomBy(1 / ZOOM_STEP),
    "0": () => fit(whole),
  };
  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  }

  return (
    <div class="canvas">
      <svg
        ref={svg}
        class={density}
        role="application"
        aria-label={`Map of ${count(network.nodes.length, "node")} and ${count(network.links.length, "link")}. Arrow keys pan, plus and minus zoom, and zero shows all.`}
        tabindex={0}
        onKeyDown={onKeyDown}
      >
        <g transform={transform.toString()}>{shapes}</g>
        <Arrows links={network.links} {...{ drawing, shading, transform, size }} />
        {visibleLabels(labels, size, MOST_LABELS[density]).map(({ text, x, y }) => (
          <text x={x} y={y - 10}>
            {text}
          </text>
        ))}
      </svg>
      <div class="zoom">
        <button type="button" aria-label="Zoom in" onClick={keys["+"]}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={keys["-"]}>
          −
        </button>
        <button type="button" title="Show the whole network" onClick={keys["0"]}>
          All
        </button>
        {litPoints.length > 0 && (
          <button type="button" title="Zoom to the lit path" onClick={() => fit(boxAround(litPoints))}>
            Path
          </button>
        )}
      </div>
    </div>
  );
}

/** Strokes keep their width under zoom, so a node is a line of no length with round ends. */
function Shapes({ network, drawing, shading, litPath }: NetworkMapProps & { drawing: Drawing }): VNode {
  const dots = [...drawing.nodes.values()].map((point) => `${line([point])}h0`).join("");
  return (
    <>
      {litPath.map((name) => (
        <path class="lit" data-link={name} d={line(pointsOf(drawing, [name]))} />
      ))}
      {network.links.map((link) => {
        const { points = [], paired = false } = drawing.links.get(link.name) ?? {};
        return (
          <path
            key={link.name}
            class={`link ${shading.classOf(link)}`}
            data-link={link.name}
            d={line(paired ? points.slice(0, 2) : points)}
            onClick={() => location.assign(linkHref(link.name))}
          >
            <title>{describeLink(link)}</title>
          </path>
        );
      })}
      <path class="nodes" d={dots} />
      <path class="nodes core" d={dots} />
    </>
  );
}

function pointsOf(drawing: Drawing, linkNames: readonly string[]): Point[] {
  return linkNames.flatMap((name) => drawing.links.get(name)?.points ?? []);
}

function line(points: readonly Point[]): string {
  return points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x.toFixed(3)} ${y.toFixed(3)}`).join("");
}

function describeLink(link: MapLink): string {
  const { name, down, status } = link;
  const equipment = describeEquipment(link).join(", ");
  if (down || !status?.flowCount) return `${name}: ${down ? "down" : "idle"}\n${equipment}`;
  const load = `load ${percent(protectedLoad(status))}${hasBestEffort(status) ? " without best effort" : ""}`;
  return `${name}: ${load}, delay ${delayText(status, "unbounded")}, ${count(status.flowCount, "flow")}\n${equipment}`;
}

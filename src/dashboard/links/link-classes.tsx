import type { VNode } from "preact";
import { type FieldsOf, graphql } from "../../client/graphql.js";
import { formatDataSize, formatRate } from "../../network/quantities/format.js";
import { SCHEDULER_RULES } from "../../network/schedulers.js";
import { useTopologyQuery } from "../api/topology.js";
import { Section } from "../common/parts.js";
import { Await } from "../common/states.js";
import { Table } from "../common/table.js";
import { count, duration, percent } from "../format.js";
import type { MapLink } from "../map/queries.js";

const CLASSES = graphql(`query ($topology: String!, $link: String!) { topology(name: $topology) {
  link(name: $link) {
    weights
    classes { trafficClass priority weight quantumBits idleSlopeBps bufferBits bestEffortBits }
    status { classes { trafficClass name load flowCount bestEffort delaySeconds backlogBits } }
  }
} }`);
type Link = NonNullable<FieldsOf<typeof CLASSES>["link"]>;
type ClassStatus = NonNullable<Link["status"]>["classes"][number];

const FIGURES = ["Flows", "Load", "Delay", "Backlog"];

/** Nothing for a port with one queue, whose figures are the link's. */
export function LinkClasses({ link }: { link: MapLink }): VNode | null {
  const hasRows = SCHEDULER_RULES[link.scheduler].hasClasses && link.status?.classes.length;
  return hasRows ? <ClassTable name={link.name} /> : null;
}

function ClassTable({ name }: { name: string }): VNode {
  const loaded = useTopologyQuery(CLASSES, { link: name });
  return (
    <Section title="Classes">
      <Await loaded={loaded} what="Loading classes">
        {({ link }) => (
          <Table label="Classes" columns={["Class", ...FIGURES]} numeric={FIGURES}>
            {link?.status?.classes.map((status) => (
              <ClassRow key={status.trafficClass} link={link} status={status} />
            ))}
          </Table>
        )}
      </Await>
      <p class="hint">
        A class’s load is its declared traffic over the rate that it is sure of. Its delay and backlog are bounds.
      </p>
    </Section>
  );
}

function ClassRow({ link, status }: { link: Link; status: ClassStatus }): VNode {
  const { trafficClass, name, flowCount, load, delaySeconds, backlogBits } = status;
  return (
    <tr>
      <th scope="row" class="name" title={name ?? undefined}>
        {trafficClass} {name}
        <div class="prose">{describeSettings(link, trafficClass)}</div>
      </th>
      <td class="number">{count(flowCount)}</td>
      {status.bestEffort ? (
        <td class="number muted" colSpan={3}>
          best effort
        </td>
      ) : (
        <>
          <td class="number">{percent(load)}</td>
          <td class="number">{duration(delaySeconds, "none")}</td>
          <td class="number">{backlogBits === null ? "none" : formatDataSize(backlogBits)}</td>
        </>
      )}
    </tr>
  );
}

function describeSettings({ classes, weights }: Link, trafficClass: number): string {
  const given = classes.find((one) => one.trafficClass === trafficClass);
  const weight = given?.weight ?? weights.at(trafficClass);
  const settings = [
    given?.priority ? "priority" : weight && `weight ${weight}`,
    given?.quantumBits && `${formatDataSize(given.quantumBits)} quantum`,
    given?.idleSlopeBps && `shaped to ${formatRate(given.idleSlopeBps)}`,
    given?.bufferBits && `${formatDataSize(given.bufferBits)} buffer`,
    given?.bestEffortBits && `undeclared packets to ${formatDataSize(given.bestEffortBits)}`,
  ];
  return settings.filter(Boolean).join(", ");
}

import type { VNode } from "preact";
import { graphql } from "../../client/graphql.js";
import { protectedLoad } from "../../network/protected-load.js";
import { formatDataSize, formatProbability, formatRate } from "../../network/quantities/format.js";
import { DEMAND } from "../api/fields.js";
import { PagedList } from "../common/paged-list.js";
import { Badge, DetailHeading, Figure, Section } from "../common/parts.js";
import { Empty } from "../common/states.js";
import { NameCell, Table } from "../common/table.js";
import { describeTraffic } from "../flow/describe-demand.js";
import { duration, percent } from "../format.js";
import { useLitPath } from "../map/lit-path.js";
import type { MapLink } from "../map/queries.js";
import { flowHref, hrefWith } from "../route.js";
import { LinkClasses } from "./link-classes.js";
import { describeEquipment, hasBestEffort, isAllBestEffort, type LinkStatus } from "./link-figures.js";

const FLOWS_ON_LINK = graphql(
  `query ($topology: String!, $first: Int, $after: String, $link: String) { topology(name: $topology) {
    page: flows(first: $first, after: $after, link: $link) {
      nodes { name ...Demand } totalCount pageInfo { hasNextPage endCursor }
    }
  } }`,
  [DEMAND],
);

export function LinkView({ name, links }: { name: string; links: readonly MapLink[] }): VNode {
  useLitPath([name]);
  const link = links.find((each) => each.name === name);
  return (
    <>
      <DetailHeading kind="Link" name={name} closeHref={hrefWith({ link: "" })}>
        {link?.down && <Badge tone="bad">Down</Badge>}
      </DetailHeading>
      {link ? <LinkDetails link={link} /> : <Empty title="This topology has no such link" />}
    </>
  );
}

function LinkDetails({ link }: { link: MapLink }): VNode {
  const { status, bufferBits } = link;
  const facts = [
    link.from === null ? "No end nodes" : `${link.from} → ${link.to}`,
    formatRate(link.rateBps),
    `${duration(link.propagationSeconds)} propagation`,
    ...describeEquipment(link),
    bufferBits === null ? "unlimited buffer" : `${formatDataSize(bufferBits)} buffer`,
  ];
  return (
    <>
      <p class="facts">{facts.join(" · ")}</p>
      {status && <LinkFigures status={status} />}
      <LinkClasses key={link.name} link={link} />
      <Section title="Flows on this link">
        <PagedList
          operation={FLOWS_ON_LINK}
          filter={{ link: link.name }}
          what="flows"
          empty={<p class="hint">None.</p>}
        >
          {(flows) => (
            <Table label="Flows on this link" columns={["Flow", "Traffic"]}>
              {flows.map((flow) => (
                <tr key={flow.name}>
                  <NameCell name={flow.name} href={flowHref(flow.name)} />
                  <td class="prose">{describeTraffic(flow)}</td>
                </tr>
              ))}
            </Table>
          )}
        </PagedList>
      </Section>
    </>
  );
}

function LinkFigures({ status }: { status: LinkStatus }): VNode {
  const { load, backlogBits, violationProbability } = status;
  const odds = `at probability ${formatProbability(violationProbability)}`;
  return (
    <dl class="figures">
      <Figure label="Mean load" value={percent(protectedLoad(status))}>
        {hasBestEffort(status) ? `${percent(load)} with declared best effort` : formatRate(status.meanTrafficBps)}
      </Figure>
      {isAllBestEffort(status) ? (
        <Figure label="Queueing delay bound" value="Best effort">
          nothing is promised to it
        </Figure>
      ) : (
        <>
          <Figure label="Queueing delay bound" value={duration(status.delaySeconds, "None")}>
            {odds}
          </Figure>
          <Figure label="Backlog bound" value={backlogBits === null ? "None" : formatDataSize(backlogBits)}>
            {odds}
          </Figure>
        </>
      )}
    </dl>
  );
}

import type { VNode } from "preact";
import { useSlaTargets } from "../api/use-sla-targets.js";
import { FilterInput, Select } from "../common/inputs.js";
import { PagedList } from "../common/paged-list.js";
import { Empty } from "../common/states.js";
import { Table } from "../common/table.js";
import { LINK_NAMES } from "../map/name-lists.js";
import { adjustRoute, hrefWith, type Route } from "../route.js";
import { MarginRow } from "./margin-row.js";
import { MARGINS } from "./queries.js";

const THRESHOLDS = [
  ["", "Any"],
  ["0.5", "Under 50%"],
  ["0.25", "Under 25%"],
  ["0.1", "Under 10%"],
  ["violated", "Violated"],
] as const;
const ORDERS = [
  ["", "Share of SLA"],
  ["seconds", "Time"],
] as const;
const NUMERIC = ["Delay bound", "Margin", "Margin / SLA"];

export function MarginTable({ route }: { route: Route }): VNode {
  const targets = useSlaTargets();
  const filter = {
    link: route.link,
    slaTarget: route.target,
    belowShare: Number(route.under) || undefined,
    violatedOnly: route.under === "violated",
    orderBy: route.order === "seconds" ? "SECONDS" : "SHARE",
  } as const;
  const empty =
    route.link || route.target || route.under ? (
      <Empty title="No margins match">
        <a href={hrefWith({ link: "", target: "", under: "" })}>Clear the filters</a>
      </Empty>
    ) : (
      <Empty title="No margins yet">Each admitted flow with an SLA will be listed here, the tightest first.</Empty>
    );
  return (
    <>
      <div class="filters">
        <FilterInput
          label="Open flow"
          placeholder="Its whole name"
          value={route.flow}
          onChange={(flow) => adjustRoute({ flow })}
        />
        <FilterInput
          label="Link"
          placeholder="Any"
          list={LINK_NAMES}
          value={route.link}
          onChange={(link) => adjustRoute({ link })}
        />
        <Select
          label="SLA target"
          value={route.target}
          options={[["", "Any"], ...targets.map(({ name }) => [name, name] as const)]}
          onChange={(target) => adjustRoute({ target })}
        />
        <Select label="Margin" value={route.under} options={THRESHOLDS} onChange={(under) => adjustRoute({ under })} />
        <Select label="Tightest by" value={route.order} options={ORDERS} onChange={(order) => adjustRoute({ order })} />
      </div>
      <PagedList operation={MARGINS} filter={filter} what="margins" empty={empty}>
        {(margins) => (
          <Table label="Margins" columns={["Flow", "SLA", ...NUMERIC, "Basis"]} numeric={NUMERIC}>
            {margins.map((margin) => (
              <MarginRow key={margin.flowName} margin={margin} chosen={margin.flowName === route.flow} />
            ))}
          </Table>
        )}
      </PagedList>
    </>
  );
}

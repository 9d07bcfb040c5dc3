import type { VNode } from "preact";
import type { Enum } from "../../client/graphql.js";
import { FilterInput, Select } from "../common/inputs.js";
import { PagedList } from "../common/paged-list.js";
import { Badge } from "../common/parts.js";
import { Empty } from "../common/states.js";
import { NameCell, Table } from "../common/table.js";
import { count, REASON_LABELS, timestamp } from "../format.js";
import { LINK_NAMES } from "../map/name-lists.js";
import { adjustRoute, hrefOf, hrefWith, type Route } from "../route.js";
import { DECISIONS } from "./queries.js";
import { VerdictBadge } from "./reasoning.js";

const VERDICTS = [
  ["", "Any"],
  ["ADMITTED", "Admitted"],
  ["REJECTED", "Rejected"],
] as const;
const REASONS = [["", "Any"] as const, ...Object.entries(REASON_LABELS)];

/** The local midnight that comes `daysLater` after the start of a date. */
function midnight(date: string | undefined, daysLater: number): string | undefined {
  const time = new Date(`${date}T00:00`);
  time.setDate(time.getDate() + daysLater);
  return time.toJSON() ?? undefined;
}

export function DecisionLog({ route }: { route: Route }): VNode {
  const { named, link, actor } = route;
  const filter = {
    verdict: route.verdict as Enum<"Verdict"> | undefined,
    reason: route.reason as Enum<"Reason"> | undefined,
    flow: named,
    link,
    actor,
    since: midnight(route.since, 0),
    until: midnight(route.until, 1),
  };
  const bound = (key: keyof Route): { value: string | undefined; onChange: (value: string) => void } => ({
    value: route[key],
    onChange: (value) => adjustRoute({ [key]: value }),
  });
  const empty = Object.values(filter).some(Boolean) ? (
    <Empty title="No decisions match">
      <a href={hrefOf({ topology: route.topology, view: route.view })}>Clear the filters</a>
    </Empty>
  ) : (
    <Empty title="No decisions yet">Each request for a flow will be listed here, admitted or not.</Empty>
  );
  return (
    <>
      <div class="filters">
        <FilterInput label="Flow" placeholder="Any" {...bound("named")} />
        <FilterInput label="Link" placeholder="Any" list={LINK_NAMES} {...bound("link")} />
        <Select label="Verdict" options={VERDICTS} {...bound("verdict")} />
        <Select label="Reason" options={REASONS} {...bound("reason")} />
        <FilterInput label="Asked by" placeholder="Anyone" {...bound("actor")} />
        <FilterInput label="First day" type="date" {...bound("since")} />
        <FilterInput label="Last day" type="date" {...bound("until")} />
      </div>
      <PagedList operation={DECISIONS} filter={filter} what="decisions" empty={empty}>
        {(decisions) => (
          <Table
            label="Decisions"
            columns={["Flow", "Verdict", "Reason", "Asked by", "Time", "Entry"]}
            numeric={["Entry"]}
          >
            {decisions.map((decision) => (
              <tr key={decision.id} class={decision.id === route.decision ? "chosen" : ""}>
                <NameCell name={decision.flowName} href={hrefWith({ decision: decision.id ?? "" })} />
                <td>
                  <VerdictBadge decision={decision} />{" "}
                  {decision.warnings.length > 0 && (
                    <Badge tone="warning">{count(decision.warnings.length, "warning")}</Badge>
                  )}
                </td>
                <td>{REASON_LABELS[decision.reason]}</td>
                <td class="muted">{decision.actor}</td>
                <td class="muted">{timestamp(decision.decidedAt)}</td>
                <td class="number muted">{decision.sequence}</td>
              </tr>
            ))}
          </Table>
        )}
      </PagedList>
    </>
  );
}

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { marginOf } from "../../admission/status.js";
import { useTopologyQuery } from "../api/topology.js";
import { Badge, Meter } from "../common/parts.js";
import { NameCell } from "../common/table.js";
import { describeSla, duration, percent } from "../format.js";
import { flowHref } from "../route.js";
import { atLeast, marginTone, SLACK_NOTE } from "./margin-style.js";
import { EXACT_MARGIN, type ListedMargin } from "./queries.js";

export function MarginRow({ margin, chosen }: { margin: ListedMargin; chosen: boolean }): VNode {
  const [wantsExact, setWantsExact] = useState(false);
  return (
    <tr class={chosen ? "chosen" : ""}>
      <NameCell name={margin.flowName} href={flowHref(margin.flowName)} />
      <td class="muted">
        {margin.flow?.sla && describeSla(margin.flow.sla)}{" "}
        {margin.flow?.slaTarget && <Badge>{margin.flow.slaTarget.name}</Badge>}
      </td>
      {wantsExact && !margin.exact ? (
        <ExactCells margin={margin} />
      ) : (
        <Cells margin={margin}>
          {margin.exact ? (
            "exact"
          ) : (
            <span title={SLACK_NOTE}>
              budgets{" "}
              <button
                type="button"
                class="inline"
                aria-label={`Get exact margin of ${margin.flowName}`}
                onClick={() => setWantsExact(true)}
              >
                get exact
              </button>
            </span>
          )}
        </Cells>
      )}
    </tr>
  );
}

function ExactCells({ margin }: { margin: ListedMargin }): VNode {
  const { data, error, retry } = useTopologyQuery(EXACT_MARGIN, { flow: margin.flowName }, "heavy");
  const analysis = data?.flow?.analysis;
  const sla = margin.flow?.sla;
  if (error) {
    return (
      <Cells margin={margin}>
        <button type="button" class="inline bad" title={error.message} onClick={retry}>
          failed, try again
        </button>
      </Cells>
    );
  }
  if (!analysis || !sla) return <Cells margin={margin}>computing…</Cells>;
  return (
    <Cells margin={{ ...margin, ...analysis, ...marginOf({ ...analysis, sla }) }}>
      {analysis.exact ? "exact" : "some methods skipped"}
    </Cells>
  );
}

function Cells({ margin, children }: { margin: ListedMargin; children: ComponentChildren }): VNode {
  const { meetsSla, delaySeconds, marginSeconds, marginShare } = margin;
  return (
    <>
      <td class="number">{duration(delaySeconds, "none")}</td>
      <td class={`number strong ${meetsSla ? "" : "bad"}`}>{atLeast(margin) + duration(marginSeconds)}</td>
      <td class="number">
        {meetsSla ? (
          <>
            <Meter share={marginShare ?? 0} tone={marginTone(margin)} />
            <span class="share">{percent(marginShare ?? 0)}</span>
          </>
        ) : (
          <Badge tone="bad">Violated</Badge>
        )}
      </td>
      <td class="muted">{children}</td>
    </>
  );
}

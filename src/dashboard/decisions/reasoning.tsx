import type { ComponentChildren, VNode } from "preact";
import { Badge, Prose, Section } from "../common/parts.js";
import { NameCell, Table } from "../common/table.js";
import { AnalysisFigures, MethodResults } from "../flow/analysis-parts.js";
import { describeDemand } from "../flow/describe-demand.js";
import { Paths } from "../flow/paths.js";
import { duration, percent, REASON_LABELS } from "../format.js";
import { useLitPath } from "../map/lit-path.js";
import { flowHref, linkHref } from "../route.js";
import type { Decision, ListedDecision } from "./queries.js";

const CONFLICT_FIGURES = ["Bound before", "Bound after", "SLA"];

export function VerdictBadge({ decision: { id, verdict } }: { decision: ListedDecision }): VNode {
  const [yes, no] = id === null ? ["Would be admitted", "Would be rejected"] : ["Admitted", "Rejected"];
  return verdict === "ADMITTED" ? <Badge tone="good">{yes}</Badge> : <Badge tone="bad">{no}</Badge>;
}

/** Why a decision went as it did. `children` follow the explanation. */
export function Reasoning({ decision, children }: { decision: Decision; children?: ComponentChildren }): VNode {
  const { analysis, bottleneck, conflicts, pathsTried, paths } = decision;
  useLitPath(paths.flat());
  return (
    <>
      <p class="facts">{describeDemand(decision.request)}</p>
      <p class={`explanation ${decision.verdict.toLowerCase()}`}>
        <Prose text={decision.explanation} />
      </p>
      {decision.warnings.map((warning) => (
        <p key={warning} class="explanation warned">
          <strong class="warning">Warning:</strong> <Prose text={warning} />
        </p>
      ))}
      {children}
      {analysis && <AnalysisFigures analysis={analysis} />}
      {conflicts.length > 0 && (
        <Section title="Flows that would lose their SLA">
          <Table label="Conflicts" columns={["Flow", ...CONFLICT_FIGURES]} numeric={CONFLICT_FIGURES}>
            {conflicts.map(({ flowName, delayBeforeSeconds, delaySeconds, jitterSeconds, sla }) => (
              <tr key={flowName}>
                <NameCell name={flowName} href={flowHref(flowName)} />
                <td class="number">{duration(delayBeforeSeconds)}</td>
                <td class="number strong bad">
                  {duration(delaySeconds, "none")}
                  {sla.maxJitterSeconds !== null && `, jitter ${duration(jitterSeconds, "none")}`}
                </td>
                <td class="number">
                  {duration(sla.maxDelaySeconds)}
                  {sla.maxJitterSeconds !== null && `, jitter ${duration(sla.maxJitterSeconds)}`}
                </td>
              </tr>
            ))}
          </Table>
          {decision.conflictsTruncated && <p class="hint">More flows may be affected.</p>}
        </Section>
      )}
      {bottleneck && (
        <Section title="Bottleneck">
          <p>
            <a href={linkHref(bottleneck.link)}>{bottleneck.link}</a>, at a mean load of {percent(bottleneck.load)} with
            this flow.
          </p>
        </Section>
      )}
      <Paths analysis={analysis} paths={paths} />
      {pathsTried.length > 1 && (
        <Section title="Routes tried">
          <ul class="methods">
            {pathsTried.map((tried) => (
              <li>
                <header>
                  <span>{tried.path.join(" → ")}</span>
                  <Badge>{REASON_LABELS[tried.reason]}</Badge>
                </header>
                <p>
                  <Prose text={tried.explanation} />
                </p>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {analysis && <MethodResults analysis={analysis} />}
    </>
  );
}

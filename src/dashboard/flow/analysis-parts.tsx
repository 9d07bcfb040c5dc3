import type { VNode } from "preact";
import { marginOf } from "../../admission/status.js";
import type { Analysis, Bound } from "../api/fields.js";
import { Badge, Figure, Prose, Section } from "../common/parts.js";
import { duration, percent, slaTerms } from "../format.js";
import { atLeast, marginTone, SLACK_NOTE } from "../margins/margin-style.js";

export function AnalysisFigures({ analysis }: { analysis: Analysis }): VNode {
  const { sla, delaySeconds, jitterSeconds, method, meetsSla, exact } = analysis;
  const { marginSeconds, marginShare } = marginOf(analysis);
  return (
    <dl class="figures">
      <Figure label={analysis.isEstimate ? "Delay estimate" : "Delay bound"} value={duration(delaySeconds, "None")}>
        {method && `${analysis.isEstimate ? "unproven," : "proven"} by ${method}`}
      </Figure>
      <Figure label="SLA" value={duration(sla.maxDelaySeconds)}>
        {slaTerms(sla)}
      </Figure>
      <Figure
        label="Margin"
        value={atLeast(analysis) + duration(marginSeconds)}
        tone={marginTone({ meetsSla, marginShare })}
      >
        {marginShare !== null && <span title={exact ? undefined : SLACK_NOTE}>{percent(marginShare)} of the SLA</span>}
      </Figure>
      {sla.maxJitterSeconds !== null && (
        <Figure
          label="Jitter bound"
          value={duration(jitterSeconds, "None")}
          tone={(jitterSeconds ?? Infinity) > sla.maxJitterSeconds ? "bad" : "plain"}
        >
          limit {duration(sla.maxJitterSeconds)}
        </Figure>
      )}
      {sla.maxMeanDelaySeconds !== null && (
        <Figure label="Mean delay bound" value={duration(analysis.meanDelaySeconds, "None")}>
          limit {duration(sla.maxMeanDelaySeconds)}
        </Figure>
      )}
    </dl>
  );
}

export function MethodResults({ analysis }: { analysis: Analysis }): VNode {
  const rank = (bound: Bound): number =>
    bound.delaySeconds ?? Number.MAX_VALUE / (bound.meanDelaySeconds === null ? 1 : 2);
  return (
    <Section title="Methods">
      <ul class="methods">
        {analysis.bounds
          .toSorted((a, b) => rank(a) - rank(b))
          .map((bound) => (
            <MethodResult key={bound.method} bound={bound} used={bound.method === analysis.method} />
          ))}
      </ul>
    </Section>
  );
}

function MethodResult({ bound, used }: { bound: Bound; used: boolean }): VNode {
  const { method, proven, delaySeconds, meanDelaySeconds, note, parameters } = bound;
  const applies = delaySeconds !== null || meanDelaySeconds !== null;
  const otherwise = meanDelaySeconds === null ? "no bound" : `mean ${duration(meanDelaySeconds)}`;
  return (
    <li>
      <header>
        <strong>{method}</strong>
        {applies && <Badge tone={proven ? "plain" : "warning"}>{proven ? "proven" : "estimate"}</Badge>}
        {used && <Badge tone="good">used</Badge>}
        <span class={applies ? "push strong" : "push muted"}>{duration(delaySeconds, otherwise)}</span>
      </header>
      {note && (
        <p>
          <Prose text={note} />
        </p>
      )}
      {parameters.length > 0 && (
        <p class="parameters">
          {parameters.map(({ name, value }) => `${name} = ${Number(value.toPrecision(3))}`).join(", ")}
        </p>
      )}
    </li>
  );
}

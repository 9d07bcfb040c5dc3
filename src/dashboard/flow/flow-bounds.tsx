import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Analysis } from "../api/fields.js";
import { useTopologyQuery } from "../api/topology.js";
import { Section } from "../common/parts.js";
import { SLACK_NOTE } from "../margins/margin-style.js";
import { AnalysisFigures, MethodResults } from "./analysis-parts.js";
import { MarginHistory } from "./margin-history.js";
import { Paths } from "./paths.js";
import { type Flow, pathNamesOf, STUDY } from "./queries.js";
import { TAIL_TITLE, TailSection } from "./tail-section.js";

interface FlowBoundsProps {
  readonly name: string;
  readonly flow: Flow;
  readonly analysis: Analysis;
  readonly revision: number;
}

/** Where the server answers from budgets, the topology is large, so the costly methods wait to be asked for. */
export function FlowBounds(props: FlowBoundsProps): VNode {
  const [studied, setStudied] = useState(props.analysis.exact);
  if (studied) return <Studied {...props} />;
  return (
    <Sections {...props}>
      <Section
        title={TAIL_TITLE}
        action={
          <button type="button" onClick={() => setStudied(true)}>
            Run every method
          </button>
        }
      >
        <p class="hint">{SLACK_NOTE} The curves and the exact margin can take a while in a topology of this size.</p>
      </Section>
    </Sections>
  );
}

/** Shows the quick analysis until the exact one is there, and again whenever the topology has moved on from that. */
function Studied({ name, flow, analysis, revision }: FlowBoundsProps): VNode {
  const study = useTopologyQuery(STUDY, { flow: name }, "heavy");
  const exact = study.data && study.data.revision >= revision && study.data.flow?.analysis;
  return (
    <Sections flow={flow} analysis={exact || analysis}>
      <TailSection name={name} sla={analysis.sla} study={study} revision={revision} />
    </Sections>
  );
}

function Sections({
  flow,
  analysis,
  children,
}: {
  flow: Flow;
  analysis: Analysis;
  children: ComponentChildren;
}): VNode {
  return (
    <>
      <AnalysisFigures analysis={analysis} />
      {children}
      <Paths analysis={analysis} paths={pathNamesOf(flow)} />
      <MarginHistory samples={flow.marginHistory} />
      <MethodResults analysis={analysis} />
    </>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ViolationCurve } from "../../calculus/analysis.js";
import type { Sla } from "../api/fields.js";
import { useTopologyQuery } from "../api/topology.js";
import type { Loaded } from "../api/use-load.js";
import { Prose, Section } from "../common/parts.js";
import { Await } from "../common/states.js";
import { count, duration, percent } from "../format.js";
import { SIMULATION, type Study, type TailPoint } from "./queries.js";
import { curveClass, TailPlot } from "./tail-plot.js";

export const TAIL_TITLE = "Violation probability against delay";
const DISTRIBUTIONS = { PER_PACKET: "perPacket", PER_INSTANT: "perInstant", OVER_HORIZON: "overHorizon" } as const;

interface TailSectionProps {
  readonly name: string;
  readonly sla: Sla;
  readonly study: Loaded<{ revision: number; flow: Study | null }>;
  readonly revision: number;
}

export function TailSection({ name, sla, study, revision }: TailSectionProps): VNode {
  const [simulating, setSimulating] = useState(false);
  const action = (
    <button type="button" aria-pressed={simulating} onClick={() => setSimulating(!simulating)}>
      Simulate
    </button>
  );
  return (
    <Section title={TAIL_TITLE} action={action}>
      <Await loaded={study} what="Running every method">
        {({ flow, revision: studied }) => {
          const curves = flow?.violationCurves ?? [];
          return (
            <>
              {simulating ? (
                <Simulated {...{ name, sla, curves }} />
              ) : (
                <PlotWithLegend {...{ sla, curves }} measured={[]} />
              )}
              {studied < revision && (
                <p class="hint">The curves are of revision {count(studied)}, and will catch up.</p>
              )}
            </>
          );
        }}
      </Await>
    </Section>
  );
}

function Simulated({ name, sla, curves }: { name: string; sla: Sla; curves: readonly ViolationCurve[] }): VNode {
  const loaded = useTopologyQuery(SIMULATION, { flow: name }, "once");
  const simulation = loaded.data?.flow?.simulation;
  const distribution = simulation?.[DISTRIBUTIONS[sla.guarantee]];
  const measured = distribution?.tail.filter(({ violationProbability }) => violationProbability.value) ?? [];
  return (
    <>
      <PlotWithLegend {...{ sla, curves, measured }} />
      <Await loaded={loaded} what="Simulating packet by packet">
        {({ revision }) =>
          simulation && (
            <details class="hint">
              <summary>
                Simulated {count(simulation.packets, "packet")}, with {count(simulation.notes.length, "caveat")}.
                Longest delay: {duration(distribution?.maxDelaySeconds, "not measured")}.
              </summary>
              <p>
                It ran for {duration(simulation.simulatedSeconds)} at revision {count(revision)}. Bars are{" "}
                {percent(simulation.confidence)} intervals.
              </p>
              {simulation.notes.map((note) => (
                <p>
                  <Prose text={note} />
                </p>
              ))}
            </details>
          )
        }
      </Await>
    </>
  );
}

function PlotWithLegend({
  sla,
  curves,
  measured,
}: {
  sla: Sla;
  curves: readonly ViolationCurve[];
  measured: readonly TailPoint[];
}): VNode {
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const toggle = (method: string): void =>
    setHidden(hidden.includes(method) ? hidden.filter((each) => each !== method) : [...hidden, method]);
  return (
    <>
      <TailPlot sla={sla} measured={measured} curves={curves.filter(({ method }) => !hidden.includes(method))} />
      <div class="chart-legend" role="group" aria-label="Curves to show">
        {curves.map((curve) => (
          <button
            type="button"
            key={curve.method}
            class={curveClass(curve)}
            aria-pressed={!hidden.includes(curve.method)}
            onClick={() => toggle(curve.method)}
          >
            <i />
            {curve.method}
            {!curve.proven && " (estimate)"}
          </button>
        ))}
        {measured.length > 0 && (
          <span class="measured">
            <i />
            Simulation
          </span>
        )}
      </div>
      <p class="hint">
        {curves.length === 0
          ? "No method gives a bound for this flow. Each says why below."
          : "Solid: proven. Dashed: estimate. A curve left of the SLA meets it."}
      </p>
    </>
  );
}

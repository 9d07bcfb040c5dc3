import { scaleLinear, scaleTime } from "d3-scale";
import type { VNode } from "preact";
import { Section } from "../common/parts.js";
import { duration, timestamp } from "../format.js";
import { Axes, Chart, type Frame } from "./chart.js";
import type { MarginSample } from "./queries.js";

const DAY_MS = 86_400_000;
const LEAST_SPAN_MS = 10_000;

export function MarginHistory({ samples }: { samples: readonly MarginSample[] }): VNode {
  const [first] = samples;
  return (
    <Section title="Margin over time">
      {samples.length > 1 ? (
        <Chart label={`The last ${samples.length} margins`} height={112}>
          {(frame) => <Steps samples={samples} frame={frame} />}
        </Chart>
      ) : (
        <p class="hint">{first ? `No change since ${timestamp(first.sampledAt)}.` : "No sample has been taken yet."}</p>
      )}
    </Section>
  );
}

/** A margin holds until the next sample, and the last one until now. Where there was no bound, the line has a gap. */
function Steps({ samples, frame }: { samples: readonly MarginSample[]; frame: Frame }): VNode {
  const times = samples.map(({ sampledAt }) => Date.parse(sampledAt));
  const endMs = Math.max(Date.now(), times[0] + LEAST_SPAN_MS, ...times);
  const margins = samples.flatMap(({ marginSeconds }) => marginSeconds ?? []);
  const x = scaleTime([times[0], endMs], frame.x);
  const y = scaleLinear([Math.min(0, ...margins), Math.max(0, ...margins)], frame.y).nice(2);
  const steps = samples.map(({ marginSeconds }, index) => {
    if (marginSeconds === null) return "";
    const start = samples[index - 1]?.marginSeconds == null ? "M" : "L";
    return `${start}${x(times[index])} ${y(marginSeconds)}H${x(times[index + 1] ?? endMs)}`;
  });
  const shownPart = endMs - times[0] > DAY_MS ? [5, 16] : [11];
  return (
    <>
      <Axes
        frame={frame}
        xTicks={x.ticks(3).map((time) => [x(time), timestamp(time.toISOString()).slice(...shownPart)])}
        yTicks={y.ticks(2).map((margin) => [y(margin), duration(margin)])}
      />
      <path class="history" d={steps.join("")} />
      {samples.map(({ meetsSla, marginSeconds, sampledAt }, index) => (
        <circle class={meetsSla ? "sample" : "sample bad"} cx={x(times[index])} cy={y(marginSeconds ?? 0)} r={2.5}>
          <title>
            {timestamp(sampledAt)}: {duration(marginSeconds, "no bound")}
          </title>
        </circle>
      ))}
    </>
  );
}

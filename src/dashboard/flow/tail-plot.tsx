import { scaleLinear, scaleLog } from "d3-scale";
import type { VNode } from "preact";
import type { ViolationCurve } from "../../calculus/analysis.js";
import { formatProbability } from "../../network/quantities/format.js";
import type { Sla } from "../api/fields.js";
import { describeSla, duration } from "../format.js";
import { Axes, Chart, type Frame, type Tick } from "./chart.js";
import type { TailPoint } from "./queries.js";

/** Delays that spread over more than this ratio get a log axis too. */
const WIDE_RATIO = 6;
const MOST_DECADE_LABELS = 7;

interface TailPlotProps {
  readonly curves: readonly ViolationCurve[];
  readonly sla: Sla;
  readonly measured: readonly TailPoint[];
}

export const curveClass = ({ method, proven }: ViolationCurve): string =>
  `curve method-${method} ${proven ? "proven" : "estimate"}`;

export function TailPlot(props: TailPlotProps): VNode {
  const label = `Violation probability against delay. The SLA is ${describeSla(props.sla)}.`;
  return (
    <Chart label={label} height={230}>
      {(frame) => <Marks {...props} frame={frame} />}
    </Chart>
  );
}

function Marks({ curves, sla, measured, frame }: TailPlotProps & { frame: Frame }): VNode {
  const points = [...curves.flatMap((curve) => curve.points), { ...sla, delaySeconds: sla.maxDelaySeconds }];
  const [x, xTicks] = delayAxis(
    [...points, ...measured].map(({ delaySeconds }) => delaySeconds),
    frame,
  );
  const [y, yTicks] = probabilityAxis(
    points.map(({ violationProbability }) => violationProbability),
    frame,
  );
  const [slaX, slaY] = [x(sla.maxDelaySeconds), y(sla.violationProbability)];
  return (
    <>
      <Axes frame={frame} xTicks={xTicks} yTicks={yTicks} />
      <path class="sla-guide" d={`M${frame.x[0]} ${slaY}H${slaX}V${frame.y[0]}`} />
      <g class="measured">
        {measured.map(({ delaySeconds, violationProbability: { value, lower, upper } }) => (
          <>
            <path d={`M${x(delaySeconds)} ${y(lower)}V${y(upper ?? 1)}`} />
            <circle cx={x(delaySeconds)} cy={y(value ?? 0)} r={2}>
              <title>
                Simulated: {formatProbability(value ?? 0)} over {duration(delaySeconds)}
              </title>
            </circle>
          </>
        ))}
      </g>
      {curves.map((curve) => (
        <g key={curve.method} class={curveClass(curve)}>
          <polyline
            points={curve.points.map((point) => `${x(point.delaySeconds)},${y(point.violationProbability)}`).join(" ")}
          />
          {curve.points.map(({ delaySeconds, violationProbability }) => (
            <circle cx={x(delaySeconds)} cy={y(violationProbability)} r={2.5}>
              <title>
                {curve.method}: {duration(delaySeconds)} at {formatProbability(violationProbability)}
              </title>
            </circle>
          ))}
        </g>
      ))}
      <g class="sla" transform={`translate(${slaX} ${slaY})`}>
        <title>SLA: {describeSla(sla)}</title>
        <path d="M0 -6L6 0L0 6L-6 0Z" />
        <text y={-10} text-anchor="middle">
          SLA
        </text>
      </g>
    </>
  );
}

type Axis = [toPixel: (value: number) => number, ticks: Tick[]];

function delayAxis(delays: readonly number[], frame: Frame): Axis {
  const [least, most] = [Math.min(...delays), Math.max(...delays)];
  if (least > 0 && most > WIDE_RATIO * least) {
    const scale = scaleLog([least / 1.2, most * 1.2], frame.x);
    const leadingDigits = most > 100 * least ? /^1e/ : /^[125]e/;
    const ticks = scale.ticks().filter((tick) => leadingDigits.test(tick.toExponential(0)));
    return [scale, ticks.map((tick) => [scale(tick), duration(tick)])];
  }
  const padding = 0.05 * (most - least || most);
  const scale = scaleLinear([Math.max(least - padding, 0), most + padding], frame.x);
  return [scale, scale.ticks(5).map((tick) => [scale(tick), duration(tick)])];
}

/** A probability of zero, as in a worst-case SLA, is put on the axis's floor. */
function probabilityAxis(probabilities: readonly number[], frame: Frame): Axis {
  const decades = Math.ceil(-Math.log10(Math.min(1e-6, ...probabilities.filter((p) => p > 0))) - 1e-9);
  const scale = scaleLog([10 ** -(decades + 0.6), 1], frame.y).clamp(true);
  const step = Math.ceil(decades / (MOST_DECADE_LABELS - 1));
  const ticks = Array.from({ length: Math.floor(decades / step) + 1 }, (_, index): Tick => {
    const decade = index * step;
    return [scale(10 ** -decade), decade === 0 ? "1" : `1e-${decade}`];
  });
  return [scale, ticks];
}

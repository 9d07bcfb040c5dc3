import type { VNode } from "preact";
import type { Analysis } from "../api/fields.js";
import { Meter, Section } from "../common/parts.js";
import { NameCell, Table } from "../common/table.js";
import { duration, percent } from "../format.js";
import { linkHref } from "../route.js";

interface PathsProps {
  readonly analysis: Analysis | null;
  readonly paths: readonly (readonly string[])[];
}

/** Where a flow goes, and what the bound is made of if it is split among links. */
export function Paths({ analysis, paths }: PathsProps): VNode {
  const hops = analysis?.hops ?? [];
  return (
    <>
      {paths.length > 1 && <Receivers analysis={analysis} paths={paths} />}
      {paths.length === 1 && hops.length === 0 && (
        <Section title="Path">
          <PathLinks path={paths[0]} />
        </Section>
      )}
      {hops.length > 0 && (
        <Section title={paths.length > 1 ? "Each hop’s share, on the slowest path" : "Each hop’s share"}>
          <HopShares hops={hops} />
        </Section>
      )}
    </>
  );
}

function Receivers({ analysis, paths }: PathsProps): VNode {
  const receivers = analysis?.receivers ?? paths.map((path) => ({ path, delaySeconds: null }));
  const slowest = (delaySeconds: number | null): number => delaySeconds ?? Number.MAX_VALUE;
  return (
    <Section title="Receivers">
      <Table label="Receivers" columns={analysis ? ["Path", "Delay bound"] : ["Path"]} numeric={["Delay bound"]}>
        {receivers
          .toSorted((a, b) => slowest(b.delaySeconds) - slowest(a.delaySeconds))
          .map(({ path, delaySeconds }) => (
            <tr>
              <th scope="row">
                <PathLinks path={path} />
              </th>
              {analysis && (
                <td class={slowest(delaySeconds) > analysis.sla.maxDelaySeconds ? "number bad" : "number"}>
                  {duration(delaySeconds, "none")}
                </td>
              )}
            </tr>
          ))}
      </Table>
    </Section>
  );
}

function PathLinks({ path }: { path: readonly string[] }): VNode {
  return (
    <ol class="path">
      {path.map((link) => (
        <li>
          <a href={linkHref(link)}>{link}</a>
        </li>
      ))}
    </ol>
  );
}

function HopShares({ hops }: Pick<Analysis, "hops">): VNode {
  const sumUpTo = (end: number): number => hops.slice(0, end).reduce((sum, hop) => sum + hop.delaySeconds, 0);
  const totalSeconds = sumUpTo(hops.length) || 1;
  return (
    <Table label="Hops" columns={["Link", "Delay", "Share"]} numeric={["Delay", "Share"]}>
      {hops.map(({ link, delaySeconds }, index) => (
        <tr class="hop">
          <NameCell name={link} href={linkHref(link)} />
          <td class="number">{duration(delaySeconds)}</td>
          <td class="number">
            <Meter share={delaySeconds / totalSeconds} start={sumUpTo(index) / totalSeconds} />
            <span class="share">{percent(delaySeconds / totalSeconds)}</span>
          </td>
        </tr>
      ))}
    </Table>
  );
}

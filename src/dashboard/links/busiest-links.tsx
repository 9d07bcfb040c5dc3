import type { VNode } from "preact";
import { protectedLoad } from "../../network/protected-load.js";
import { Meter, Section } from "../common/parts.js";
import { Empty } from "../common/states.js";
import { NameCell, Table } from "../common/table.js";
import { count, percent } from "../format.js";
import type { MapLink } from "../map/queries.js";
import { linkHref } from "../route.js";
import { delayText, hasBestEffort } from "./link-figures.js";

const MOST_ROWS = 20;

export function BusiestLinks({ links }: { links: readonly MapLink[] }): VNode {
  const busy = links.flatMap(({ name, status }) =>
    status?.flowCount ? { name, status, load: protectedLoad(status) } : [],
  );
  if (busy.length === 0) return <Empty title="No traffic yet">The busiest links will be listed here.</Empty>;
  return (
    <Section title="Busiest links">
      <Table
        label="Busiest links"
        columns={["Link", "Flows", "Delay bound", "Mean load"]}
        numeric={["Flows", "Delay bound", "Mean load"]}
      >
        {busy
          .sort((a, b) => b.load - a.load)
          .slice(0, MOST_ROWS)
          .map(({ name, status, load }) => (
            <tr key={name}>
              <NameCell name={name} href={linkHref(name)} />
              <td class="number">{count(status.flowCount)}</td>
              <td class="number">{delayText(status, "none")}</td>
              <td class="number">
                <Meter share={load} />
                <span class="share">{percent(load)}</span>
              </td>
            </tr>
          ))}
      </Table>
      {busy.some(({ status }) => hasBestEffort(status)) && <p class="hint">Loads and bounds leave out best effort.</p>}
      <p class="hint">Choose a flow among the margins to see its path, its bounds and its history.</p>
    </Section>
  );
}

import type { Contents } from "../../store/contents.js";
import type { Db } from "../../store/database.js";
import { keyAfter, nameOf, type Page, pageOf, type PageRequest } from "../../store/page.js";
import type { Topology } from "../../store/records.js";
import { checkFilter } from "../checks.js";
import type { Runtime } from "../runtime.js";

/** Where one kind of part is found: in its table for the present, and in rebuilt contents for the past. */
interface PartStore<Part, Filter> {
  byName(db: Db, topologyId: number, names: readonly string[]): Promise<(Part | null)[]>;
  page(db: Db, topologyId: number, request: PageRequest, filter?: Filter): Promise<Page<Part>>;
  within(contents: Contents): ReadonlyMap<string, Part>;
  matches?(part: Part, filter: Filter): boolean;
}

/** One kind of a topology's parts, listed by name. */
export class Parts<Part extends { readonly name: string }, Filter extends object = object> {
  constructor(
    protected readonly runtime: Runtime,
    private readonly store: PartStore<Part, Filter>,
  ) {}

  async byNames(topology: Topology, names: readonly string[]): Promise<(Part | null)[]> {
    if (!topology.historic) return this.store.byName(this.runtime.database.db, topology.id, names);
    const parts = this.store.within(await this.runtime.heavy((read) => this.runtime.past.contents(topology, read)));
    return names.map((name) => parts.get(name) ?? null);
  }

  async page(topology: Topology, request: PageRequest, filter?: Filter): Promise<Page<Part>> {
    if (filter) checkFilter(filter);
    if (!topology.historic) return this.store.page(this.runtime.database.db, topology.id, request, filter);
    const after = keyAfter(request) ?? "";
    const all = [
      ...this.store.within(await this.runtime.heavy((read) => this.runtime.past.contents(topology, read))).values(),
    ];
    const matching = all.filter((part) => !filter || (this.store.matches?.(part, filter) ?? true));
    const rest = matching.filter(({ name }) => name > after).sort((a, b) => (a.name < b.name ? -1 : 1));
    return pageOf(rest, request, nameOf, async () => matching.length);
  }
}

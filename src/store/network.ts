import type { Link } from "../network/link.js";
import type { Db } from "./database.js";
import { type Link as LinkRow, type LinkClass as ClassRow, Prisma } from "./generated/client.js";
import { lookUp } from "./lookup.js";
import { byName, keyAfter, nameOf, type Page, pageOf, type PageRequest } from "./page.js";
import type { Node } from "./records.js";
import { fromColumns } from "./rows/columns.js";
import { linkOf } from "./rows/link-row.js";

export const NODE_COLUMNS = { name: true, latitude: true, longitude: true } as const;

export function nodesByName(db: Db, topologyId: number, names: readonly string[]): Promise<(Node | null)[]> {
  return lookUp(names, nameOf, (keys) =>
    db.node.findMany({ where: { topologyId, name: { in: keys } }, select: NODE_COLUMNS }),
  );
}

export async function nodePage(db: Db, topologyId: number, request: PageRequest): Promise<Page<Node>> {
  const nodes = await db.node.findMany({ ...byName({ topologyId }, request), select: NODE_COLUMNS });
  return pageOf(nodes, request, nameOf, () => db.node.count({ where: { topologyId } }));
}

export function linksByName(db: Db, topologyId: number, names: readonly string[]): Promise<(Link | null)[]> {
  return lookUp(names, nameOf, (keys) => selectLinks(db, topologyId, Prisma.sql`AND name = ANY (${keys})`));
}

export async function linkPage(db: Db, topologyId: number, request: PageRequest): Promise<Page<Link>> {
  const page = Prisma.sql`AND name > ${keyAfter(request) ?? ""} ORDER BY name LIMIT ${request.first + 1}`;
  const links = await selectLinks(db, topologyId, page);
  return pageOf(links, request, nameOf, () => db.link.count({ where: { topologyId } }));
}

export function allLinks(db: Db, topologyId: number): Promise<Link[]> {
  return selectLinks(db, topologyId, Prisma.sql`ORDER BY name`);
}

/** One statement, where Prisma would read the classes in a second one and might find those of a later edit. */
async function selectLinks(db: Db, topologyId: number, clauses: Prisma.Sql): Promise<Link[]> {
  const rows = await db.$queryRaw<{ link: string; classes: string | null }[]>`
    SELECT to_json(link)::text AS link, (
      SELECT json_agg(class ORDER BY position)::text FROM link_classes class
      WHERE class.topology_id = link.topology_id AND class.link_name = link.name
    ) AS classes
    FROM links link WHERE topology_id = ${topologyId} ${clauses}`;
  return rows.map(({ link, classes }) =>
    linkOf(
      fromColumns<LinkRow>(JSON.parse(link) as object),
      (JSON.parse(classes ?? "[]") as object[]).map(fromColumns<ClassRow>),
    ),
  );
}

import { attribute, children, textOf, type XmlElement } from "../parse-xml.js";

/** The text of the labels that yEd draws on a node or an edge. Each kind of shape holds them at its own depth. */
export function drawnLabels(element: XmlElement): string[] {
  const labels: string[] = [];
  const pending = children(element, "data").slice();
  for (const parent of pending) {
    for (const tag of Object.keys(parent)) {
      for (const child of children(parent, tag)) {
        if (!/^(?:Node|Edge)?Label$/.test(tag)) pending.push(child);
        else labels.push(textOf(child) ?? textOf(child, "Label.Text") ?? attribute(child, "Text") ?? "");
      }
    }
  }
  return labels.filter((label) => label.trim() !== "");
}

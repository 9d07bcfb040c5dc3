import { expect, test } from "vitest";
import { BULK, EQUIPPED_LINKS, MULTICAST, PATHS } from "../support/equipped-network.js";
import { button, details, field, link, litLinks, rows, textOf, useSite } from "./site.js";

const site = useSite();
const NETWORK = { nodes: [], links: EQUIPPED_LINKS };

test("a link whose best effort is full looks as safe as its voice is", async () => {
  const page = await site.open({ topology: await site.topology([MULTICAST, BULK], NETWORK) });
  const shade = () => page.locator('.link[data-link="edge-core"]').getAttribute("class");
  await expect.poll(shade).toBe("link level-0");
  // 500 kbit/s in packets of 100 B, each with 38 B more.
  await textOf(rows(page, "Busiest links").first()).toMatch(/^edge-core.* ms6.9%$/);
  await textOf(page.getByRole("region", { name: "Summary" })).toContain("Busiest link6.9%");
  await button(page, "Delay").click();
  await expect.poll(shade).toMatch(/level/);

  await link(rows(page, "Busiest links"), "edge-core").click();
  await textOf(rows(page, "Classes")).toMatch(/^0 voicepriority.*6.9%.* ms.*\n1 business.*\n2 internet.*best effort$/);
  await textOf(details(page)).toContain("DRR · 38 B overhead");
  expect(await details(page).locator(".bad").count()).toBe(0);
});

test("admits a multicast flow from the form, lights every path, and lists its receivers and jitter", async () => {
  const page = await site.open({ topology: await site.topology([], NETWORK), view: "admit" });
  await field(page, "Route").selectOption("Several paths");
  const texts = {
    Name: "radio",
    "Links, one on each line, with an empty line between paths": PATHS.map((path) => path.join("\n")).join("\n\n"),
    Rate: "500kbps",
    Burst: "200B",
    "Packet size": "200B",
    "Smallest packet": "100B",
    "Violation probability": "0",
    "Jitter limit": "4ms",
  };
  for (const [label, text] of Object.entries(texts)) await field(page, label).fill(text);
  await button(page, "Try it").click();
  await button(page, "Confirm and admit").click();
  await link(page, "Open the flow").waitFor();
  await link(page, "Open the flow").click();

  await textOf(details(page)).toMatch(/edge → 2 receivers.*100 B to 200 B packets.*Jitter bound.* mslimit 4 ms/);
  await litLinks(page).toEqual(["edge-core", "core-near", "core-far"]);
  await textOf(rows(page, "Receivers")).toMatch(/^edge-corecore-far.* ms\nedge-corecore-near.* ms$/);
});

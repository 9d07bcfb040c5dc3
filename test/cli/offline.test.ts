import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { asciiJson, printable } from "../../src/cli/output/printable.js";
import { Progress } from "../../src/cli/output/progress.js";
import { parseTime } from "../../src/cli/parse-time.js";
import { bucket, file, ONE_LINK, standIn, tailbound } from "./tailbound.js";

describe("analyze", () => {
  it("prints a table, or the analyses as JSON", async () => {
    const path = file("net.json", { links: ONE_LINK, flows: [bucket("f", 3), bucket("noise", 5, { sla: null })] });
    const table = await tailbound(null, "analyze", path);
    expect(table).toMatchObject({ code: 0, err: expect.stringMatching(/tc means bytes.*\n.*empty SLA.*\n$/) });
    expect(table.out).toMatch(/^FLOW +BOUND +LIMIT .*\nf +8 ms +20 ms +0 +12 ms +\w+ +met\n$/);
    expect((await tailbound(null, "analyze --json", path)).json()).toMatchObject([
      { flowName: "f", meetsSla: true, delaySeconds: expect.closeTo(0.008, 6) },
    ]);
  });

  it("tells a missed SLA from a bad file by its exit code", async () => {
    const missed = await tailbound(
      null,
      "analyze --details",
      file("a.json", { links: ONE_LINK, flows: [bucket("f", 30)] }),
    );
    expect(missed).toMatchObject({ code: 2, out: expect.stringMatching(/MISSED[^]*TFA +30 ms/) });
    const bad = await tailbound(null, "analyze", file("b.json", { links: [{ name: "ab", rate: "1000" }] }));
    expect(bad).toMatchObject({ code: 1, out: "", err: expect.stringMatching(/^Error: .*b\.json: .*rate.*unit/) });
    const absent = await tailbound(null, "analyze absent.yaml");
    expect(absent).toMatchObject({
      code: 1,
      err: "Error: Cannot read absent.yaml: there is no such file or folder.\n",
    });
  });
});

describe("audit verify on a file", () => {
  const lines: string[] = [];
  let head = "0".repeat(64);
  for (const sequence of [1, 2, 3]) {
    const text = JSON.stringify({ sequence, previousHash: head, actor: "Zoë" });
    head = createHash("sha256").update(text).digest("hex");
    lines.push(JSON.stringify({ hash: head, text }));
  }

  it.each([
    ["as written", Buffer.from(`${lines.join("\n")}\n`)],
    ["as PowerShell saves it", Buffer.from(`\uFEFF${lines.join("\r\n")}\r\n\r\n`, "utf16le")],
  ])("prints the head hash of an export %s", async (_, content) => {
    const result = await tailbound(null, `audit verify --head ${head}`, file("ledger.jsonl", content));
    expect(result).toMatchObject({ code: 0, out: `The ledger is sound: 3 entries.\nHead hash: ${head}\n` });
  });

  it.each([
    ["an edited entry", lines.with(1, lines[1].replace("Zoë", "Eve")), 2, /Entry 2 does not match its hash/],
    ["a line cut short", lines.with(2, lines[2].slice(0, 90)), 2, /Entry 3 does not match its hash/],
    ["a missing tail", lines.slice(0, 2), 2, /tail was cut or rewritten/],
    ["an empty file", [], 1, /is empty/],
    ["another kind of file", ["sequence,revision"], 1, /Line 1 .* is no ledger entry/],
  ])("finds %s", async (_, content, code, message) => {
    const result = await tailbound(null, `audit verify --head ${head}`, file("ledger.jsonl", content.join("\n")));
    expect(result.code).toBe(code);
    expect(result.out + result.err).toMatch(message);
  });
});

describe("an exported ledger", () => {
  it("is plain ASCII that reads back the same", () => {
    expect(asciiJson("Zoë 🙂")).toBe('"Zo\\u00eb \\ud83d\\ude42"');
  });

  it("is not called broken for having been saved in a code page", async () => {
    const result = await tailbound(null, "audit verify", file("ledger.jsonl", Buffer.from('{"text":"Zoë"}', "latin1")));
    expect(result).toMatchObject({ code: 1, err: expect.stringContaining("neither UTF-8 nor UTF-16") });
  });
});

describe("without a working server", () => {
  it.each([
    [(response: any) => response.destroy(), /No server answers at http:.*`tailbound serve`/],
    [(response: any) => response.writeHead(404).end("<html>"), /gave no GraphQL answer \(HTTP 404\)/],
    [(response: any) => response.end('{"errors":[{"message":"\\u001b[2Jwiped"}]}'), /^Error: \\u001b\[2Jwiped\n$/],
  ])("says what is wrong (%#)", async (answer, message) => {
    const url = await standIn((_, response) => answer(response));
    const result = await tailbound({ url, token: "secret" }, "margins -t net");
    expect(result).toMatchObject({ code: 1, out: "", err: expect.stringMatching(message) });
  });

  it("asks for the settings that are missing", async () => {
    const url = await standIn((_, response) => response.end());
    expect((await tailbound({ url, token: "" }, "token list")).err).toMatch(/Set TAILBOUND_TOKEN/);
    expect((await tailbound(null, "token list")).err).toMatch(/TAILBOUND_URL must be an http/);
  });
});

describe("for people", () => {
  it("spells out what a terminal would act on", () => {
    expect(printable("a\u001b[31m\u009b\r\u202eé")).toBe("a\\u001b[31m\\u009b\\u000d\\u202eé");
  });

  it.each([
    [true, ["\r\u001b[K[######------------------] 1/4  ok", "\r\u001b[K"]],
    [false, []],
  ])("draws progress only on a terminal (%s)", (isTTY, expected) => {
    const written: unknown[] = [];
    const progress = new Progress(4, { isTTY, columns: 80, write: (text: unknown) => written.push(text) > 0 });
    progress.show(1, "ok");
    progress.clear();
    expect(written).toEqual(expected);
  });

  it("reads times and durations, and refuses what is neither", () => {
    expect(parseTime("2031-04-05", "--since", "ago").toISOString()).toBe("2031-04-05T00:00:00.000Z");
    expect(parseTime("2031-04-05 06:00+02:00", "--since", "ago").toISOString()).toBe("2031-04-05T04:00:00.000Z");
    expect((parseTime("30d", "--expires", "ahead").getTime() - Date.now()) / 86_400_000).toBeCloseTo(30, 2);
    for (const text of ["2031-02-30", "2031-04-05T25:00", "04/05/2031", "7"]) {
      expect(() => parseTime(text, "--since", "ago")).toThrow(/--since.* must be a time/);
    }
  });
});

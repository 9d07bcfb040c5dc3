import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type FlowOptions, parseFlowFilter } from "../../src/formats/trace/capture/flow-filter.js";
import { readCapture } from "../../src/formats/trace/capture/read-capture.js";
import { InputError } from "../../src/network/input-error.js";
import { hex, ipv4, ipv6, MACS, pcap, pcapng, udp, udpFrame } from "./capture-files.js";

async function read(file: Uint8Array, options: FlowOptions = {}, chunkBytes = 7) {
  async function* chunks() {
    for (let at = 0; at < file.length; at += chunkBytes) yield file.subarray(at, at + chunkBytes);
  }
  const arrivals: number[][] = [];
  const capture = await readCapture(file.subarray(0, 12), chunks(), parseFlowFilter(options), (...each) =>
    arrivals.push(each),
  );
  return { ...capture, arrivals, lengths: arrivals.map(([, bytes]) => bytes) };
}

const START = 1_700_000_000n;
/** The packets have lengths of 100, 101 and so on. */
const fileOf = (frames: Buffer[], options = {}) =>
  pcap(
    frames.map((frame, i) => ({ nanoseconds: START * 10n ** 9n + BigInt(i) * 1_500_001_000n, length: 100 + i, frame })),
    options,
  );
const [little, big] = [pcapng(), pcapng(true)];
const twoSections = Buffer.concat([
  ...[little.section, little.describe(), little.describe(9), little.block(4, hex("00000000"))],
  ...[little.packet(0, START * 10n ** 6n, 100), little.packet(1, START * 10n ** 9n + 1n, 101)],
  ...[big.section, big.describe(0x80 + 10, Number(START)), big.packet(0, 1536n, 102)],
]);

describe("times and lengths", () => {
  it.each([{}, { big: true }, { nano: true }, { big: true, nano: true }])("reads pcap with %j", async (options) => {
    expect((await read(fileOf([udpFrame(), udpFrame()], options))).arrivals).toEqual([
      [0, 100],
      [1_500_001_000, 101],
    ]);
  });

  it("gives each section its byte order, and each interface its clock", async () => {
    const { arrivals, warnings } = await read(twoSections);
    expect(arrivals).toEqual([
      [0, 100],
      [1, 101],
      [1.5e9, 102],
    ]);
    expect(warnings.join()).toContain("2 interfaces");
    expect((await read(twoSections, { interface: "1" })).lengths).toEqual([101]);
  });

  it.each([
    [1, "24B"],
    [113, "22B"],
    [101, "38B"],
  ])("says what Ethernet adds to link type %d", async (linkType, overhead) => {
    expect((await read(fileOf([udpFrame()], { linkType }))).notes.join()).toContain(`at least ${overhead}`);
  });
});

describe("picking a flow", () => {
  it.each([
    ["two VLAN tags", 1, `${MACS} 88a8 0001 8100 0002 0800 ${ipv4()}`],
    ["MPLS", 1, `${MACS} 8847 00001040 00002140 ${ipv4()}`],
    ["PPPoE", 1, `${MACS} 8864 1100 0001 001e 0021 ${ipv4()}`],
    ["IPv4 options", 101, `${ipv4().replace("45", "46")} 01010101`],
    ["IPv6 extensions", 1, `${MACS} 86dd ${ipv6("00")} 2c00 000000000000 1100 0001 00000001`],
    ["Linux cooked v1", 113, `${"00".repeat(14)} 0800 ${ipv4()}`],
    ["Linux cooked v2", 276, `86dd ${"00".repeat(18)} ${ipv6()}`],
    ["loopback", 0, `02000000 ${ipv4()}`],
  ])("finds the port behind %s", async (_, linkType, headers) => {
    const file = fileOf(
      [1, 2, 1].map((port) => hex(headers + udp(port))),
      { linkType },
    );
    expect((await read(file, { protocol: "UDP", dstPort: "1" })).lengths).toEqual([100, 102]);
  });

  const mixed = fileOf(
    [`0800 ${ipv4()}${udp(1)}`, `0800 ${ipv4("06")}${udp(2)}`, `86dd ${ipv6()}${udp(1)}`, "0806 0001"].map((rest) =>
      hex(MACS + rest),
    ),
  );

  it.each([
    [{}, [100, 101, 102, 103]],
    [{ host: "192.0.2.2" }, [100, 101]],
    [{ src: "192.0.2.0/31", protocol: "6" }, [101]],
    [{ dst: "2001:DB8:0::2" }, [102]],
    [{ host: "2001:db8::/32" }, [102]],
    [{ port: "1" }, [100, 102]],
    [{ srcPort: "4096" }, [100, 101, 102]],
  ])("picks by %j", async (options, lengths) => expect((await read(mixed, options)).lengths).toEqual(lengths));

  it("lists the largest flows, also when none matches", async () => {
    const options = "--protocol udp --src 2001:db8::1 --src-port 4096 --dst 2001:db8::2 --dst-port 1";
    expect((await read(mixed)).flows[0]).toEqual({ options, packets: 1, bytes: 102 });
    await expect(read(mixed, { src: "192.0.2.2" })).rejects.toThrow(options);
  });

  it("keeps the fragments and cut packets that may be the flow's", async () => {
    const file = fileOf([
      udpFrame(1),
      hex(`${MACS} 0800 ${ipv4("11", "00b9")} ffffffff`),
      udpFrame().subarray(0, 20),
      udpFrame(2),
    ]);
    expect(await read(file, { port: "1" })).toMatchObject({
      lengths: [100, 101, 102],
      warnings: [expect.stringContaining("2 packets")],
    });
  });

  it.each([{ host: "example" }, { src: "1.2.3.256" }, { dst: "::1/129" }, { port: "65536" }, { protocol: "rtp" }])(
    "refuses %j",
    (options) => expect(() => parseFlowFilter(options)).toThrow(`--${Object.keys(options)[0]}`),
  );
});

describe("bad files", () => {
  const whole = fileOf([udpFrame(), udpFrame(), udpFrame()]);

  it.each([
    [whole.subarray(0, -1), /cut short/],
    [whole.subarray(0, 24), /no packets/],
    [Buffer.concat([whole, Buffer.alloc(16, 0xff)]), /Byte 198: .*corrupt/],
    [Buffer.concat([little.section, little.packet(0, 0n, 100)]), /not described/],
    [Buffer.concat([little.section, little.describe(), little.block(3, hex("00000000"))]), /no times/],
    [Buffer.concat([twoSections, big.packet(0, 2n ** 40n, 100)]), /clock jumps/],
  ])("names the fault of file %#", (file, cause) => expect(read(file)).rejects.toThrow(cause));

  it.each([whole, twoSections])("reads file %# or refuses it, however it is cut or changed", (file) => {
    const changes = fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { maxLength: 4 });
    const property = fc.asyncProperty(changes, fc.nat(2 * file.length), fc.boolean(), async (bytes, length, picks) => {
      const changed = Uint8Array.from(file);
      for (const [at, byte] of bytes) changed[at] = byte;
      await read(changed.subarray(0, length), picks ? { port: "5004" } : {}, 100).then(
        ({ arrivals }) => expect(arrivals.flat().every(Number.isInteger)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    });
    return fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

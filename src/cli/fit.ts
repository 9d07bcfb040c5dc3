import { Command } from "commander";
import { ENCODING_OPTION, enumOption, JSON_OPTION, repeated, withExamples } from "./commands/options.js";
import { run } from "./commands/run.js";

export function fitCommand(): Command {
  const command = new Command("fit")
    .description("propose a traffic model for a measured trace, and test it against a replay")
    .argument(
      "<trace>",
      "a capture (pcap, pcapng), tshark's output, or a table of packets, intervals, counters or flow records; - for standard input",
    )
    .option("--time-column <column>", "its heading, or its number from 1")
    .option("--size-column <column>", "its heading, or its number from 1")
    .option("--time-unit <unit>", "for bare times (default: the heading's, else s)")
    .option("--size-unit <unit>", "for bare sizes (default: the heading's, else B)")
    .addOption(enumOption("--times <kind>", "what the times are, if the file does not show it", ["STAMPS", "GAPS"]))
    .addOption(
      enumOption("--sizes <kind>", "what the sizes are, likewise", ["PACKETS", "INTERVALS", "COUNTER", "FLOWS"]),
    )
    .option(
      "--multiply-by <column>",
      "a count or sampling rate that multiplies each size, or none; may be repeated",
      repeated,
    )
    .option("--packet-size <size>", "the largest packet behind intervals or a counter (default: 1500B)")
    .option("--host <address>", "of a capture, only packets from or to this address or prefix")
    .option("--src <address>", "only packets from it")
    .option("--dst <address>", "only packets to it")
    .option("--port <number>", "only packets from or to this port")
    .option("--src-port <number>", "only packets from it")
    .option("--dst-port <number>", "only packets to it")
    .option("--protocol <name>", "only udp, tcp, icmp, or another IP protocol by its number")
    .option("--interface <number>", "only this interface of a pcapng file, from 0")
    .option("--rate <rate>", "the token bucket's rate (default: a quarter above the mean)")
    .option(
      "--slot <duration>",
      "the interval of a series without times; else the Markov model's slot (default: the best of three)",
    )
    .option("--load <share>", "replay at this load; may be repeated (default: 30%, 50%, 70%, 90%)", repeated)
    .option("--probability <share>", "test this promise; may be repeated (default: 0.01, 0.001)", repeated)
    .option(...ENCODING_OPTION)
    .option(...JSON_OPTION)
    .action((path, options) => run(async () => (await import("./actions/fit.js")).fit(path, options)));
  return withExamples(
    command,
    "fit call.pcap --protocol udp --dst-port 6000",
    "fit bytes-per-second.txt --slot 1s",
    "fit requests.csv --size-column Payload --size-unit kB --load 80% --probability 0.005 --json",
  );
}

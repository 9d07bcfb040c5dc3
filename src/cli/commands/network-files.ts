import { Command, Option } from "commander";
import { REGULATORS, SCHEDULERS } from "../../network/link.js";
import {
  ENCODING_OPTION,
  enumOption,
  IGNORE_OPTION,
  JSON_OPTION,
  OUTPUT_OPTION,
  repeated,
  TOPOLOGY_OPTION,
  wholeNumber,
  withExamples,
} from "./options.js";
import { run } from "./run.js";

export function importCommand(): Command {
  const command = readsNetworkFile("import")
    .description("store a topology from a file, with its SLA targets and flows")
    .option("--name <name>", "the topology's name (default: the one in the file, else the file's own)")
    .option(...JSON_OPTION)
    .action((path, options) => run(async () => (await import("../actions/import.js")).importFile(path, options)));
  return withExamples(
    command,
    "import backbone.graphml --name backbone --default-rate 10Gbps",
    "import backbone.graphml --name lab --rate 100Mbps",
    "import backbone.graphml --default-rate 10Gbps --profile carrier.yaml",
    "import saved.yaml",
  );
}

export function exportCommand(): Command {
  const command = new Command("export")
    .description("write a topology and its flows in a form that `import` reads back")
    .requiredOption(...TOPOLOGY_OPTION)
    .option(...OUTPUT_OPTION)
    .option("--revision <number>", "as it stood at this revision", wholeNumber)
    .addOption(enumOption("--format <format>", "what to write", ["YAML", "JSON", "WOPANET"]))
    .option("--json", "write JSON, as is the default for a file named *.json")
    .action((options) => run(async () => (await import("../actions/export.js")).exportTopology(options)));
  return withExamples(
    command,
    "export --topology backbone --output saved.yaml",
    "export -t backbone --revision 12 --json",
    "export -t cabin --format wopanet --output cabin.xml",
  );
}

export function analyzeCommand(): Command {
  const command = readsNetworkFile("analyze")
    .description("bound the delay of the flows in a file, without a server")
    .option("--flow <name>", "only this flow; may be repeated", repeated)
    .option("--details", "also show each hop's share and what each method says")
    .option(...JSON_OPTION)
    .action((path, options) => run(async () => (await import("../actions/analyze.js")).analyze(path, options)));
  return withExamples(
    command,
    "analyze network.yaml",
    "analyze network.yaml --flow voice --details",
    "analyze saihu.json --max-delay 1ms --json",
    "analyze afdx.xml --scheduler priority --class 1,name=files,bestEffort=1500B",
  );
}

function readsNetworkFile(name: string): Command {
  return new Command(name)
    .argument(
      "<file>",
      "GraphML, GML, SNDlib, node-link JSON, REPETITA, containerlab, Saihu JSON, WOPANet XML, a table of links, NetBox's cables, or Tailbound's YAML or JSON; - for standard input",
    )
    .option("--default-rate <rate>", "for links whose speed the file does not give")
    .option("--rate <rate>", "for every link, whatever the file says")
    .option("--rate-unit <unit>", "the unit of speeds that the file gives as bare numbers")
    .option("--default-propagation <duration>", "for links with no delay, length or coordinates")
    .option("--delay-unit <unit>", "the unit of links' delays that the file gives as bare numbers")
    .option("--length-unit <unit>", "the unit of links' lengths that the file gives as bare numbers: km, m, mi or ft")
    .addOption(new Option("--coordinates <kind>", "what the nodes' positions are").choices(["degrees", "drawing"]))
    .option("--time-unit <unit>", "the unit of times that a WOPANet file gives as bare numbers")
    .option("--size-unit <unit>", "the unit of sizes that a WOPANet file gives as bare numbers")
    .option("--max-delay <duration>", "a worst-case SLA for Saihu's flows, and WOPANet's that have no deadline")
    .option("--profile <file>", "YAML or JSON with the scheduler, classes, overhead, regulator or buffer of every link")
    .option("--scheduler <name>", `for every link: ${SCHEDULERS.join(", ").toLowerCase()}`)
    .option("--class <class>", "a class of every link, as in 1,name=video,idleSlope=40%; may be repeated", repeated)
    .option("--overhead <size>", "what framing adds to each packet on every link")
    .option("--regulator <name>", `for every link: ${REGULATORS.join(", ").toLowerCase()}`)
    .option("--buffer <size>", "for each class of every link")
    .option(...IGNORE_OPTION)
    .option(...ENCODING_OPTION);
}

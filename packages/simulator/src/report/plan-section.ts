import type { Lie, Mishap, Plan } from "../plan.ts";
import { type Markup, markup } from "./markup.ts";
import { counted, formatMs, formatNumber } from "./words.ts";

const LIE_WORDS: Readonly<Record<Lie, string>> = {
  silent: "says nothing",
  twins: "shares its key with a twin",
  "equivocate-proposals": "proposes two blocks",
  "equivocate-votes": "votes both ways",
  "forget-locks": "forgets its locks",
  "false-valid-round": "lies about the valid round",
  "invalid-blocks": "proposes invalid blocks",
  "withhold-parts": "withholds block parts",
  "selective-quorum": "shows a quorum to some nodes only",
  "false-time": "lies about the time",
  flood: "floods later rounds and heights",
  replay: "replays old messages",
  forge: "forges signatures",
  "false-sync": "lies to nodes that sync",
  "false-fork": "claims a fork that did not happen",
};

const MISHAP_WORDS: Readonly<Record<Mishap, string>> = {
  delays: "messages take far longer",
  "unruly-links": "messages are lost, repeated and reordered",
  "aimed-delays": "proposals and votes are kept from chosen nodes",
  partitions: "the network splits",
  crashes: "nodes crash",
  "full-disks": "disks fill up",
  "bad-clocks": "clocks drift and jump",
};

function namesOf({ nodes }: Plan, places: readonly number[]): string {
  return places.map((place) => nodes[place]?.name).join(", ");
}

function powerOf({ powers, changes }: Plan, validator: number): string {
  const later = changes
    .filter((change) => change.validator === validator)
    .map(({ power, height }) => `, then ${power} from height ${height + 2}`);
  return `${powers[validator]}${later.join("")}`;
}

function rowsOf(plan: Plan): string[][] {
  const running = plan.nodes.map(({ name, validator, lies }, place) => {
    const peers = plan.links.flatMap(([a, b]) => (a === place ? b : b === place ? a : []));
    const keyless = lies.length > 0 ? "its members'" : "sentry";
    return [
      name,
      validator === undefined ? keyless : powerOf(plan, validator),
      lies.map((lie) => LIE_WORDS[lie]).join("; ") || "correct",
      namesOf(
        plan,
        peers.toSorted((a, b) => a - b),
      ) || "nobody",
    ];
  });
  const conduct = plan.attack ? "is in the coalition" : LIE_WORDS.silent;
  // A silent validator has no node.
  const silent = [...plan.powers.keys()]
    .filter((validator) => !plan.nodes.some((node) => node.validator === validator))
    .map((validator) => [`v${validator}`, powerOf(plan, validator), conduct, "nobody"]);
  return [...running, ...silent];
}

function courseOf(plan: Plan): [string, string][] {
  const { attack, isolated, delayMs } = plan;
  if (attack) {
    return [
      ["Fork", `by ${attack.kind} at height ${attack.height}, while no site hears another`],
      ["Audit", `the coalition's tactic is ${attack.answers}`],
    ];
  }
  const mishaps = plan.mishaps.map((mishap) => MISHAP_WORDS[mishap]);
  if (isolated.length > 0) mishaps.push(`${namesOf(plan, isolated)} are cut off from the rest`);
  return [
    ["Until stable", mishaps.join("; ") || "no mishaps"],
    [
      "Stable from",
      `${formatMs(plan.stableAtMs)} or height ${plan.stableAtHeight}, whichever is first`,
    ],
    [
      "Once stable",
      `messages take ${delayMs.min} to ${formatMs(delayMs.max)}, and every correct node must commit ${counted(plan.heights, "more height")}`,
    ],
  ];
}

function factsOf(plan: Plan): [string, string][] {
  const { nodes, links, timeoutMs, txEveryMs, latecomer } = plan;
  const isMesh = 2 * links.length === nodes.length * (nodes.length - 1);
  const load = `${formatNumber(plan.txBytes)} bytes about every ${formatMs(txEveryMs)}`;
  return [
    [
      "Topology",
      `${counted(nodes.length, "node")}, ${isMesh ? "all linked" : `with ${counted(links.length, "link")}`}`,
    ],
    ...courseOf(plan),
    [
      "Timeouts",
      `${formatMs(2 * timeoutMs.base)} to propose and ${formatMs(timeoutMs.base)} to vote, plus ${2 * timeoutMs.delta} and ${formatMs(timeoutMs.delta)} a round`,
    ],
    ["Transactions", txEveryMs > 0 ? load : "none"],
    ["Vote extensions", plan.extensions ? "on" : "off"],
    ["Pruning", plan.pruning ? "on" : "off"],
    [
      "Latecomer",
      latecomer ? `starts at height ${latecomer.atHeight}, and syncs by ${latecomer.via}` : "none",
    ],
  ];
}

export function planSection(plan: Plan): Markup {
  const facts = factsOf(plan).map(([name, fact]) => markup`<dt>${name}</dt><dd>${fact}</dd>`);
  const rows = rowsOf(plan).map(
    (row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return markup`<div class="plan">
<table><tr><th>Node</th><th>Power</th><th>Conduct</th><th>Linked to</th></tr>${rows}</table>
<dl>${facts}</dl>
</div>`;
}

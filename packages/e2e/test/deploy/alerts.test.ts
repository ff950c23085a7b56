import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { needTools, runTool } from "../support/cluster/tools.ts";
import { CHECKOUT } from "../support/command.ts";

const RULES = join(CHECKOUT, "deploy/monitoring/alerts.yaml");
const { rules } = parse(readFileSync(RULES, "utf8")).groups[0];

/** A series of the instance `a` or `b`, with one value a minute. */
const of = (instance, name, values, labels = "") => ({
  series: `${name}{job="quorate",chain_id="c",instance="${instance}"${labels}}`,
  values,
});
const own = (instance, name, values) =>
  of(instance, `cometbft_consensus_validator_${name}`, values, `,validator_address="V${instance}"`);
const blockTime = (instance, values) =>
  of(instance, "quorate_consensus_block_time_seconds", values);
const idle = (seconds) => of("a", "quorate_consensus_idle_interval_seconds", `${seconds}x60`);
const heights = (instance) => of(instance, "cometbft_consensus_latest_block_height", "0+60x60");
const peers = (instance, open, missing) => [
  of(instance, "cometbft_p2p_peers", `${open}x60`),
  of(instance, "quorate_p2p_missing_persistent_peers", `${missing}x60`),
];
const disk = (instance, free) => [
  of(instance, "quorate_disk_available_bytes", free),
  of(instance, "quorate_disk_size_bytes", "10000x60"),
];
const trust = (instance, times) => [
  of(instance, "quorate_light_trusted_time_seconds", times),
  of(instance, "quorate_light_trusting_period_seconds", "1200x5 stale"),
];
const misdeeds = (committed, seen) => [
  of("a", "quorate_consensus_evidence_total", committed),
  of("a", "quorate_consensus_conflicting_votes_total", seen),
];
const forkAt = (instance, values) => of(instance, "quorate_consensus_fork_height", values);
const attacks = (values) => of("a", "quorate_consensus_light_attacks_total", values);

/** The alert, the story, its series, and by minute the instance that it fires for, if any. */
const CASES = [
  [
    "ChainForked",
    "a node halts, and is down for a while",
    [forkAt("a", "0x4 7x5 stale _x5 7x60"), forkAt("b", "0x70"), attacks("0x70")],
    { 4: "", 5: "chain", 15: "chain", 70: "chain" },
  ],
  ["ChainForked", "the chain is recovered", [forkAt("a", "7x5 stale")], { 5: "chain", 20: "" }],
  [
    "ChainForked",
    "an attack on a light client is committed",
    [forkAt("a", "0x96"), attacks("0x5 1x90")],
    { 5: "", 6: "chain", 70: "" },
  ],
  [
    "ChainForked",
    "a double vote is committed",
    [...misdeeds("0x5 1x9", "0x15"), attacks("0x15")],
    { 9: "" },
  ],
  [
    "ChainHalted",
    "a fork explains it",
    [blockTime("a", "0x30"), idle(1), forkAt("a", "0x9 7x20")],
    { 9: "chain", 11: "" },
  ],
  [
    "NodeBehind",
    "one of two laggards has halted",
    [
      ...["a", "b"].map((each) => of(each, "cometbft_blocksync_syncing", "1x20")),
      forkAt("a", "0x20"),
      forkAt("b", "7x20"),
    ],
    { 10: "a" },
  ],
  [
    "NotReady",
    "one of two has halted",
    [
      ...["a", "b"].map((each) => of(each, "quorate_ready", "0x20")),
      forkAt("a", "0x20"),
      forkAt("b", "7x20"),
    ],
    { 11: "a" },
  ],
  [
    "ChainHalted",
    "blocks stop",
    [blockTime("a", "0+60x10 600x20"), idle(1)],
    { 12: "", 14: "chain" },
  ],
  [
    "ChainHalted",
    "one node stops",
    [blockTime("a", "0+60x30"), blockTime("b", "0x30"), idle(1)],
    { 30: "" },
  ],
  ["ChainHalted", "the chain idles", [blockTime("a", "0x60"), idle(3600)], { 60: "" }],
  [
    "ValidatorDown",
    "one vanishes",
    [own("a", "power", "10x5 stale"), own("b", "power", "10x60")],
    { 7: "", 9: "Va", 60: "Va" },
  ],
  ["ValidatorDown", "one had left the set", [own("a", "power", "10 10 0 0 stale")], { 20: "" }],
  [
    "ValidatorMissingVotes",
    "one misses half, another a tenth",
    [
      heights("a"),
      heights("b"),
      own("a", "missed_blocks", "0x10 30+30x20"),
      own("b", "missed_blocks", "0+6x30"),
    ],
    { 10: "", 17: "a" },
  ],
  [
    "SentryLost",
    "a validator and a sentry each lack a peer",
    [own("a", "power", "10x60"), ...peers("a", 1, 1), ...peers("b", 5, 1)],
    { 4: "", 6: "a" },
  ],
  [
    "AllSentriesLost",
    "one has none, another has one",
    [
      own("a", "power", "10x60"),
      own("b", "power", "10x60"),
      ...peers("a", 0, 2),
      ...peers("b", 1, 1),
    ],
    { 0: "", 2: "a" },
  ],
  [
    "AllSentriesLost",
    "a lone node wants none",
    [own("a", "power", "10x60"), ...peers("a", 0, 0)],
    { 9: "" },
  ],
  [
    "NodeBehind",
    "one stops",
    [blockTime("a", "0+60x10 600x20"), blockTime("b", "0+60x30")],
    { 12: "", 18: "a" },
  ],
  [
    "NodeBehind",
    "the only node syncs",
    [of("a", "cometbft_blocksync_syncing", "1x10 0x10")],
    { 6: "a", 12: "" },
  ],
  ["EvidenceSeen", "it is committed", misdeeds("0x5 1x90", "0x96"), { 5: "", 6: "chain", 70: "" }],
  ["EvidenceSeen", "a double vote is seen", misdeeds("0x20", "0x5 1x14"), { 5: "", 6: "chain" }],
  [
    "DiskFilling",
    "one is nearly full",
    [...disk("a", "900x60"), ...disk("b", "1100x60")],
    { 9: "", 11: "a" },
  ],
  [
    "DiskFilling",
    "one fills fast",
    [...disk("a", "4000-10x60"), ...disk("b", "4000-1x60")],
    { 5: "", 30: "a" },
  ],
  [
    "LightTrustExpiring",
    "one goes down",
    [...trust("a", "1+60x5 stale"), ...trust("b", "1+60x60")],
    { 15: "", 22: "a" },
  ],
  ["LightTrustExpiring", "one has no header yet", trust("a", "0x60"), { 30: "" }],
  [
    "LightAttackDetected",
    "a fork is found",
    [of("a", "quorate_light_forks", "0 0 1")],
    { 1: "", 2: "a" },
  ],
  [
    "NotReady",
    "one is unready",
    [of("a", "quorate_ready", "0x20"), of("b", "quorate_ready", "1x20")],
    { 9: "", 11: "a" },
  ],
  [
    "NotReady",
    "one is down",
    [of("a", "up", "0x20"), { series: 'up{job="other"}', values: "0x20" }],
    { 11: "a" },
  ],
  [
    "NotReady",
    "two pods vanish",
    [of("a", "up", "1 stale"), of("s-rpc-gateway-1", "up", "1 stale"), of("b", "up", "1x20")],
    { 9: "", 12: "a" },
  ],
];

/** Names what fires by its instance, or else its validator, or else as `chain`. */
function firing(alert) {
  const steps = [
    '"chain", "", ""',
    '"$1", "validator_address", "(.+)"',
    '"$1", "instance", "(.+)"',
  ];
  const all = `ALERTS{alertname="Quorate${alert}",alertstate="firing"}`;
  return `count by (who) (${steps.reduce((inner, step) => `label_replace(${inner}, "who", ${step})`, all)})`;
}

async function expectOfRules(context, tests) {
  needTools(context, "promtool");
  const file = join(tempDir(), "test.yaml");
  writeFileSync(file, stringify({ rule_files: [RULES], tests }));
  expect(await runTool("promtool", ["test", "rules", file])).toContain("SUCCESS");
}

test.for(CASES)("%s: %s", async ([alert, , input_series, expected], context) => {
  const promql_expr_test = Object.entries(expected).map(([minute, who]) => ({
    expr: firing(alert),
    eval_time: `${minute}m`,
    exp_samples: who ? [{ labels: `{who="${who}"}`, value: 1 }] : [],
  }));
  await expectOfRules(context, [{ interval: "1m", input_series, promql_expr_test }]);
});

test("the alert of a fork says whether nodes have halted, and where", async (context) => {
  const exp_alerts = Object.entries({
    halt: "c has forked at height 12345678, and nodes here have halted.",
    "light-client-attack":
      "Validators of c signed a false header for a light client. That halts no node.",
  }).map(([cause, summary]) => ({
    exp_labels: { chain_id: "c", severity: "critical", cause },
    exp_annotations: { summary, runbook_url: "docs/runbook.md#chain-forked" },
  }));
  const input_series = [forkAt("a", "12345678x5"), attacks("0 0 1x3")];
  const alert_rule_test = [{ alertname: "QuorateChainForked", eval_time: "5m", exp_alerts }];
  await expectOfRules(context, [{ interval: "1m", input_series, alert_rule_test }]);
});

test.for(rules)("$alert is seen to fire, and links to its entry in the runbook", (rule) => {
  const cases = CASES.filter(([alert]) => `Quorate${alert}` === rule.alert);
  expect(cases.flatMap(([, , , expected]) => Object.values(expected)).join("")).not.toBe("");
  const [path, anchor] = rule.annotations.runbook_url.split("#");
  const entries = readFileSync(join(CHECKOUT, path), "utf8").split(/^## /m);
  const entry = entries.find((text) =>
    text.toLowerCase().replaceAll(" ", "-").startsWith(`${anchor}\n`),
  );
  expect(entry).toContain(rule.alert);
});

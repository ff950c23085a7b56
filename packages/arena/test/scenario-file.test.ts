import { describe, expect, test } from "vitest";
import { parseScenarioFile, USUAL } from "../src/scenario-file/index.ts";

const ENTRANTS = new Map([["mute", { lies: { silence() {}, twins() {} } }]]);
const read = (text, validators?) => parseScenarioFile(text, ENTRANTS, validators);

const partition = (nodes, from = "1s", to = "2s") =>
  `[[partition]]\nnodes = ${nodes}\nfrom = "${from}"\nto = "${to}"\n`;
const crash = (node, from = "1s", to = "2s") =>
  `[[crash]]\nnode = ${node}\nfrom = "${from}"\nto = "${to}"\n`;
const faulty = (node, lie = "silence") => `[[faulty]]\nnode = ${node}\nlie = "${lie}"\n`;

test("every key reaches the conditions", () => {
  const text = `format_version = 1
    validators = 7
    network = { min_delay = "5ms", max_delay = "0.25s", synchronous_links = [[0, 1]] }
    load = { block_bytes = 2_048, heights = 9 }
    unstable = { until = "1m30s", extra_delay = "3s", loss = 0.25, clock_error = "40ms" }
    ${partition("[1, 2]")}${crash(3, "4s", "5s")}${faulty(6, "twins")}`;
  expect(read(text)).toEqual({
    validators: 7,
    delayMs: [5, 250],
    synchronousLinks: [[0, 1]],
    payloadBytes: 2048,
    heights: 9,
    stableAtMs: 90_000,
    unstableDelayMs: 3000,
    loss: 0.25,
    clockErrorMs: 40,
    partitions: [{ nodes: [1, 2], fromMs: 1000, toMs: 2000 }],
    crashes: [{ node: 3, fromMs: 4000, toMs: 5000 }],
    faulty: { 6: "twins" },
  });
});

test("what a file leaves out is as on the usual network", () => {
  expect(read("validators = 4")).toEqual(USUAL);
});

test("the network is stable after the last partition or crash, unless the file says when", () => {
  expect(read(partition("[0]") + crash(1, "0s", "3s")).stableAtMs).toBe(3000);
});

test("another count of validators must still have the file's nodes", () => {
  const text = `validators = 7\n${faulty(6)}`;
  expect(read(text, 16).validators).toBe(16);
  expect(() => read(text, 4)).toThrow("faulty[0].node: there is no node 6");
});

describe("an error names the key", () => {
  test.each([
    ["# nothing", /^the file has no keys/],
    ["validators = ", /^line 1, column \d+: /],
    [`a = ${"[".repeat(5000)}`, /^line 1, .*nested/],
    ["format_version = 2\nnew = 1", /^format_version: .*newer release/],
    ["validator = 4", /^validator: unknown key; .*validators/],
    ["__proto__ = 4", /^__proto__: unknown key/],
    ["[load]\nvalidators = 4", /^load.validators: unknown key; .*block_bytes, heights$/],
    ["validators = 3", /^validators: .* from 4 to 64.*got 3$/],
    ["validators = 65", /^validators: .*got 65$/],
    ["validators = 99999999999999999", /^validators: .*got 99999999999999999$/],
    ['validators = "4"', /^validators: .*without quotes, got "4"$/],
    ["network = 1", /^network: expected a table/],
    ["network = 2030-01-01", /^network: expected a table/],
    ["network.max_delay = 100", /^network.max_delay: expected a duration/],
    ['network.max_delay = "100"', /^network.max_delay: expected a duration/],
    ['network.max_delay = "2h"', /^network.max_delay: .*"1h"/],
    ['network.min_delay = "0s"', /^network.min_delay: .*from "1ms"/],
    ['network.min_delay = "1.5ms"', /^network.min_delay: expected whole milliseconds/],
    ['network.max_delay = "5ms"', /^network.min_delay: 10ms is above network.max_delay/],
    ["network.synchronous_links = [0, 1]", /^network.synchronous_links\[0\]: expected a pair/],
    ["network.synchronous_links = [[1, 1]]", /^network.synchronous_links\[0\]: .* twice/],
    ["load.heights = 201", /^load.heights: /],
    ["unstable.loss = 5", /^unstable.loss: expected a share/],
    ["unstable.loss = nan", /^unstable.loss: .*got NaN$/],
    ["unstable.loss = 0.1", /^unstable.loss: .*set unstable.until/],
    ['unstable.until = "101s"', /^unstable.until: .*1000 times network.max_delay/],
    ['unstable = { until = "1s", clock_error = "1h" }', /^unstable.clock_error: .*1000 times/],
    ["[partition]", /^partition: .*double brackets/],
    ["[[partition]]\nnode = [0]", /^partition\[0\].node: unknown key/],
    ["[[partition]]\nnodes = [0]", /^partition\[0\].from: .*missing/],
    [partition("[]"), /^partition\[0\].nodes: expected some/],
    [partition("[0, 1, 2, 3]"), /^partition\[0\].nodes: .*not all/],
    [partition("[0]") + partition("[4]"), /^partition\[1\].nodes: there is no node 4/],
    [partition("[0]", "2s", "1s"), /^partition\[0\].to: .*after/],
    [partition("[0]", "2s", "1h"), /^partition\[0\].to: .*1000 times/],
    [partition("[0]").repeat(65), /^partition: expected at most 64/],
    [`unstable.until = "1s"\n${crash(0)}`, /^crash\[0\].to: .*unstable.until/],
    [crash(0) + crash(0, "2s", "3s"), /^crash\[1\]: it meets crash\[0\]/],
    [crash(0) + faulty(0), /^crash\[0\].node: node 0 is faulty/],
    [faulty(0) + faulty(0), /^faulty\[1\].node: .*already/],
    [[0, 1, 2, 3].map((node) => faulty(node)).join(""), /^faulty: .*correct/],
    [faulty(0, "constructor"), /^faulty\[0\].lie: .*mute \(silence, twins\)/],
  ])("$1", (text, why) => {
    expect(() => read(text)).toThrow(why);
  });
});

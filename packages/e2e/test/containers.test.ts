import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { QUORATE, Running, run } from "./support/command.ts";
import { reach } from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

const AS_FIRST_PROCESS = ["--pid", "--kill-child", process.execPath];
const canUnshare = spawnSync("unshare", [...AS_FIRST_PROCESS, "--version"]).status === 0;

test.skipIf(!canUnshare)(
  "a node is backed up from another container, both being process 1",
  async () => {
    const [{ home, rpc }] = await writeTestnet(1);
    const program = ["unshare", ...AS_FIRST_PROCESS, QUORATE];
    const node = new Running(["node", "--home", home], { program });
    onTestFinished(() => node.stop("SIGKILL"));
    await node.whileAlive(reach(rpc, 2));
    expect(readFileSync(join(home, "data/quorate.lock"), "utf8")).toMatch(/^process 1 /);

    const backup = (out) =>
      run("unshare", [...program.slice(1), "backup", "--home", home, "--out", out, "--json"]);
    const out = tempDir();
    const result = await backup(out);
    expect(result).toMatchObject({ code: 0, stderr: "" });
    const { height } = JSON.parse(result.stdout);
    expect(height).toBeGreaterThanOrEqual(2);
    expect(await backup(out)).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: /) });
    await node.whileAlive(reach(rpc, height + 1));
  },
);

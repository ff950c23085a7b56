import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHECKOUT, run } from "../support/command.ts";
import { eventually } from "../support/rpc.ts";

const { CONTAINER_ENGINE, BASE_IMAGE, IMAGE_SOURCE = CHECKOUT } = process.env;
/** The build downloads every dependency. */
const BUILD_LIMIT_MS = 900_000;

async function engine(...args) {
  const { code, stdout, stderr } = await run(CONTAINER_ENGINE, args, { timeout: BUILD_LIMIT_MS });
  if (code !== 0) throw new Error(`${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

test("the image builds, and makes blocks with a read-only root", {
  timeout: BUILD_LIMIT_MS,
}, async ({ skip }) => {
  skip(!CONTAINER_ENGINE, "CONTAINER_ENGINE is not set");
  const name = `quorate-test-${randomUUID()}`;
  onTestFinished(async () => {
    for (const kind of ["container", "volume", "image"]) {
      await run(CONTAINER_ENGINE, [kind, "rm", "--force", name]);
    }
  });
  const base = BASE_IMAGE ? ["--build-arg", `BASE_IMAGE=${BASE_IMAGE}`] : [];
  await engine(
    "build",
    ...base,
    "-f",
    join(IMAGE_SOURCE, "deploy/Dockerfile"),
    "-t",
    name,
    IMAGE_SOURCE,
  );

  const confined = [
    "--read-only",
    "--cap-drop=ALL",
    "--network=none",
    "-v",
    `${name}:/var/lib/quorate`,
  ];
  await engine("run", "--rm", ...confined, name, "init");
  await engine("run", "--detach", "--name", name, ...confined, name, "node");
  const inside = (...command) => engine("exec", name, ...command);
  await eventually(() => inside("quorate", "tx", "image=works"));
  expect(await inside("quorate", "query", "image")).toBe("works");
  expect(await inside("id", "-u")).toBe("10001");
  await expect(inside("touch", "/opt/written")).rejects.toThrow(/Read-only file system/);
  await inside("quorate", "testnet", "--target", "k8s", "--monitoring", "--out", "net");
  await engine("stop", name);
  expect(await engine("container", "inspect", "--format", "{{.State.ExitCode}}", name)).toBe("0");
});

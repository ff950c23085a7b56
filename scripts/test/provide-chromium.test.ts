import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runScript } from "./workspace.ts";

const WORKS = "#!/bin/sh\n";

function provideWith(commands, CHROMIUM_BIN = "") {
  return runScript("provide-chromium.mjs", [], { PATH: folderWith(commands), CHROMIUM_BIN });
}

test("a browser on PATH, or the chosen one, is enough", () => {
  const quiet = { status: 0, stderr: "" };
  expect(provideWith({ "google-chrome": WORKS })).toMatchObject(quiet);
  expect(provideWith({}, join(folderWith({ chosen: WORKS }), "chosen"))).toMatchObject(quiet);
});

test("without a browser or apt-get, it says what to install", () => {
  const stderr = expect.stringContaining("apt-get install chromium");
  expect(provideWith({})).toMatchObject({ status: 1, stderr });
});

test("a chosen browser that does not run is named, and no other is taken", () => {
  const stderr = "CHROMIUM_BIN is absent, which does not run.\n";
  expect(provideWith({ chromium: WORKS }, "absent")).toMatchObject({ status: 1, stderr });
});

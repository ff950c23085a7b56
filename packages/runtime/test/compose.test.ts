import { testContext } from "@quorate/testkit";
import { expect, test } from "vitest";
import { composeServices } from "../src/index.ts";

function service({ failStart, failStop, readiness = () => ({ ready: true }) } = {}) {
  return async ({ logger }) => {
    await Promise.resolve();
    if (failStart) throw new Error(failStart);
    logger.info("start");
    async function stop() {
      logger.info("stop");
      if (failStop) throw new Error(failStop);
    }
    return { readiness, stop };
  };
}

const story = ({ logs }) =>
  logs.filter((line) => line.service).map((line) => `${line.msg} ${line.service}`);

test("services start in order, and stop once, in reverse, even if one fails to", async () => {
  const context = testContext();
  const all = await composeServices(context, { a: service(), b: service({ failStop: "stuck" }) });
  await expect(all.stop()).rejects.toThrow("stuck");
  await expect(all.stop()).rejects.toThrow("stuck");
  expect(story(context)).toEqual(["start a", "start b", "stop b", "stop a"]);
});

test("a failed start stops what has started, and is the error that is thrown", async () => {
  const context = testContext();
  const services = {
    a: service(),
    b: service({ failStop: "stuck" }),
    c: service({ failStart: "no port" }),
    d: service(),
  };
  await expect(composeServices(context, services)).rejects.toThrow("no port");
  expect(story(context)).toEqual(["start a", "start b", "stop b", "stop a"]);
});

test("the whole is ready when every part is", async () => {
  let state = { ready: false, why: "catching up" };
  const all = await composeServices(testContext(), {
    a: service(),
    b: service({ readiness: () => state }),
  });
  expect(all.readiness()).toEqual({ ready: false, why: "b: catching up" });
  state = { ready: true };
  expect(all.readiness()).toEqual({ ready: true });
});

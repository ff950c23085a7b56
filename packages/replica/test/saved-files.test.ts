import { readFileSync } from "node:fs";
import { readGenesis } from "@quorate/runtime";
import {
  conformancePath,
  hasConformanceData,
  TestChain,
  testContext,
  WAYS_TO_SAVE,
} from "@quorate/testkit";
import { renderGenesis } from "@quorate/types";
import { expect, test, vi } from "vitest";
import { hashGenesis } from "../src/app/handshake.ts";
import { initChainRequest } from "../src/app/requests.ts";
import { readSigningRecord } from "../src/signing/record.ts";
import { blankRecordFor, chainOfRecord } from "../src/signing/revision.ts";

const APP_STATE = '{\n\t"b":  1e400, \n    "a": [ "Zoë\\r\\n\\n", 9007199254740993.0 ]\n  }';
const genesis = { ...new TestChain().genesis, appState: Buffer.from(APP_STATE) };

test.each(WAYS_TO_SAVE)("a genesis saved %s starts the same chain", async (_, save) => {
  const context = testContext({ home: "/home" });
  await context.disk.replace(context.config.genesisFile, save(renderGenesis(genesis)));
  const read = await readGenesis(context);
  expect(Buffer.from(initChainRequest(read).appStateBytes).toString()).toBe(APP_STATE);
  expect(hashGenesis(read)).toEqual(hashGenesis(genesis));
});

async function recordIn(bytes) {
  const { disk } = testContext({ home: "/home" });
  await disk.replace("record.json", Buffer.from(bytes));
  return (await readSigningRecord(disk, "record.json")).record;
}

test.each(WAYS_TO_SAVE)("a signing record saved %s is honoured", async (_, save) => {
  const record = await recordIn(save('{\n"height": "7",\n"round": 1,\n"step": 3\n}\n'));
  expect(record).toMatchObject({ height: 7, round: 1, step: "precommit" });
});

test.each(WAYS_TO_SAVE)("a blank record saved %s names its chain, unwarned", async (how, save) => {
  const { disk } = testContext({ home: "/home" });
  const warn = vi.spyOn(console, "error");
  await disk.replace(how, save(blankRecordFor("test-2")));
  expect(await chainOfRecord(disk, how)).toBe("test-2");
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  ['{"height":"7","round":0,"step":3,"height":"0"}', "is given twice"],
  ['{"height":"7","round":0,"step":3,"sign_bytes":""}', "did you mean signbytes?"],
])("an ambiguous signing record is refused: %s", (text, why) =>
  expect(recordIn(text)).rejects.toThrow(why),
);

test.skipIf(!hasConformanceData)("CometBFT's sample of a signing record loads", async () => {
  const file = conformancePath("config", "cometbft-v0.38", "priv_validator_state.json");
  expect(await recordIn(readFileSync(file))).toBeUndefined();
});

import { expect, test } from "vitest";
import {
  formatHostPort,
  listenError,
  messageOf,
  parseDuration,
  parseHostPort,
  UserError,
} from "../src/index.ts";

test.each([
  ["336h", 1_209_600_000],
  ["1m30s", 90_000],
  ["168h0m0s", 604_800_000],
  ["500ms", 500],
  ["1.1s", 1100],
  [".5m", 30_000],
  ["250µs", 0.25],
  ["0", 0],
])("%s is %d ms", (text, durationMs) => {
  expect(parseDuration(text)).toBe(durationMs);
});

test.each(["", "5", "s", "-1s", "14d", "1s5", "1 s", "1e3s", "1,5s", "9999999h"])(
  "%j is not a duration",
  (text) => expect(() => parseDuration(text)).toThrow(UserError),
);

test.each([
  ["tcp://127.0.0.1:26657", "127.0.0.1", 26657, "127.0.0.1:26657"],
  ["sentry-0.site_a:1", "sentry-0.site_a", 1, "sentry-0.site_a:1"],
  [":26660", "0.0.0.0", 26660, "0.0.0.0:26660"],
  ["tcp://[::1]:65535", "::1", 65535, "[::1]:65535"],
])("%s is an address", (text, host, port, formatted) => {
  expect(parseHostPort(text)).toEqual({ host, port });
  expect(formatHostPort({ host, port })).toBe(formatted);
});

test.each([
  "",
  "host",
  "26657",
  "host:65536",
  "::1:80",
  "[no]:80",
  "unix:///a.sock",
  "a b:1",
  "a:1/b",
])("%j is not an address", (text) => expect(() => parseHostPort(text)).toThrow(UserError));

test.each([
  [Object.assign(new Error("denied"), { code: "EACCES" }), "this user may not use the port"],
  [new Error("No address added: [listen EADDRINUSE]"), "the port is already in use"],
  [new Error("something else"), "something else"],
])("a failure to listen is explained: %s", (error, why) => {
  const { message } = listenError(error, { host: "::1", port: 80 });
  expect(message).toContain(`cannot listen on [::1]:80: ${why}`);
});

test("anything thrown has a message", () => {
  const thrown = [new Error("a"), "b", undefined, new AggregateError([new Error("c"), "d"])];
  expect(thrown.map(messageOf)).toEqual(["a", "b", "undefined", "c; d"]);
});

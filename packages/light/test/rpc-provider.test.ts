import { lightBlockJson, startLightProvider, TestChain, testKeys } from "@quorate/testkit";
import { expect, test } from "vitest";
import { ProviderError, RpcProvider } from "../src/index.ts";
import { providerAt } from "./fixtures.ts";

const keys = testKeys(200);
const chain = new TestChain().addBlocks(3);
const result = (value) => (response) => response.end(JSON.stringify({ result: value }));
const always = (reply) => (_, response) => {
  reply(response);
  return true;
};

test.each([
  [30, 100, 1],
  [31, 100, 1],
  [100, 100, 1],
  [101, 100, 2],
  [200, 100, 2],
  [30, 30, 1],
  [31, 30, 2],
  [200, 30, 7],
])("%i validators at %i a page come whole in %i pages", async (size, maxPerPage, pages) => {
  const large = new TestChain({ keys: keys.slice(0, size) }).addBlocks(2);
  const server = await startLightProvider(large, { maxPerPage });
  const set = await providerAt(server.url).validators(2);
  expect(set.validators).toEqual(large.validatorsAt(2).validators);
  expect(server.calls.map(({ params }) => params.height)).toEqual(Array(pages).fill("2"));
});

test.each([
  ["a path", { path: "/chains/one" }, (url) => `${url}/`],
  ["tcp://", {}, (url) => url.replace("http", "tcp")],
  ["no scheme", {}, (url) => url.replace("http://", "")],
  ["only GET", { only: "GET" }, (url) => url],
  ["only POST", { only: "POST" }, (url) => url],
])("a provider with %s works", async (_, options, spell) => {
  const provider = providerAt(spell((await startLightProvider(chain, options)).url));
  expect(await provider.latestHeight()).toBe(3);
  expect((await provider.signedHeader(2)).header).toEqual(chain.at(2).header);
});

test("a password is sent as a login, and never shown", async () => {
  const server = await startLightProvider(chain);
  const logins = [];
  server.intercept = (_, { req }) => logins.push(req.headers.authorization) === 0;
  const provider = providerAt(server.url.replace("//", "//ann:s%40fe@"));
  await provider.latestHeight();
  expect([logins, provider.name]).toEqual([[`Basic ${btoa("ann:s@fe")}`], server.url]);
  expect(() => new RpcProvider("ftp://ann:safe@127.0.0.1")).toThrow("ftp://***@127.0.0.1");
});

function endless(response) {
  const write = () => response.write(" ".repeat(1 << 20), (error) => error || write());
  write();
}

test.each([
  ["status 429", (response) => response.writeHead(429).end(), /status 429/, 3],
  ["status 503", (response) => response.writeHead(503).end(), /status 503/, 3],
  ["status 403", (response) => response.writeHead(403).end(), /status 403/, 1],
  ["a redirect", (response) => response.writeHead(302, { location: "/" }).end(), /redirect/, 1],
  ["HTML", (response) => response.end("<html>"), /not a JSON-RPC result/, 1],
  ["an endless body", endless, /larger than/, 1],
  [
    "millions of empty lists",
    (response) => response.end(`[${"[],".repeat(2e6)}[]]`),
    /3000000 values/,
    1,
  ],
  ["an empty result", result({}), /signed_header/, 1],
  ["another height", result(lightBlockJson(chain.at(3))), /is for height 3/, 1],
  [
    "terminal escapes",
    (response) => response.end('{"error":{"code":1,"message":"a\\u001bb"}}'),
    /: a b$/,
    3,
  ],
])("%s gives an error that names the provider", async (_, reply, cause, attempts) => {
  const server = await startLightProvider(chain);
  server.intercept = always(reply);
  const error = await providerAt(server.url)
    .signedHeader(2)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProviderError);
  expect(error.message).toContain(server.url);
  expect(error.message).toMatch(cause);
  expect(server.calls).toHaveLength(attempts);
});

test.each([
  ["silence", () => {}],
  ["a body that stalls", (response) => response.write("{")],
])("%s times out", async (_, reply) => {
  const server = await startLightProvider(chain);
  server.intercept = always(reply);
  await expect(providerAt(server.url, { timeoutMs: 20 }).latestHeight()).rejects.toThrow(
    /no answer within 20 ms/,
  );
});

const two = lightBlockJson(chain.at(2)).validator_set.validators.slice(0, 2);

test.each([
  ["overlap", { total: "4" }, /listed twice/],
  ["overshoot", { total: "3" }, /more than the total/],
  ["never end", { total: "10000" }, /does not end/],
  ["claim too many", { total: "10001" }, /more than 10000/],
  ["are empty", { total: "4", validators: [] }, /page 1 is empty/],
  ["are of another height", { total: "2", block_height: "3" }, /is for height 3/],
])("pages that %s are refused", async (_, page, cause) => {
  const server = await startLightProvider(chain);
  server.intercept = always(result({ block_height: "2", validators: two, ...page }));
  await expect(providerAt(server.url).validators(2)).rejects.toThrow(cause);
});

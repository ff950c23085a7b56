import { get } from "node:http";
import { expect, test } from "vitest";
import { serve } from "./serve.ts";

const pages = new Map([["/app/main.js", { type: "text/javascript", body: "run()" }]]);

test("a page may load nothing inline or from elsewhere", async () => {
  const { url, address } = await serve({}, {}, { pages });
  const response = await fetch(`${url}/app/main.js?v=1`);
  expect(await response.text()).toBe("run()");
  expect(response.headers.get("content-type")).toContain("text/javascript");
  expect(response.headers.get("x-content-type-options")).toBe("nosniff");
  const policy = response.headers.get("content-security-policy");
  expect(policy).toContain("default-src 'none'; script-src 'self'; style-src 'self';");
  expect(policy).toContain(`connect-src 'self' ws://127.0.0.1:${address.port} `);
  expect((await fetch(`${url}/app/other.js`)).status).toBe(404);
});

test("a Host header cannot add to the policy", async () => {
  const { url } = await serve({}, {}, { pages });
  const headers = { host: "a; script-src *" };
  const response = await new Promise((done) => get(`${url}/app/main.js`, { headers }, done));
  expect(response.resume().headers["content-security-policy"]).toContain("connect-src 'self';");
});

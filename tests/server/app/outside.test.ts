import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { clientAddress } from "../../../server/platform/http/rate-limit.ts";
import { addMedia } from "../../support/exports.ts";
import { password, useSite } from "../../support/site.ts";

const site = useSite();

test.each([
  ["203.0.113.7", "203.0.113.7:51234", "::ffff:203.0.113.7", "[::ffff:203.0.113.7]:80"],
  ["2001:db8::1", "[2001:db8::1]:51234", "2001:0DB8:0:0:1:2:3:4", "2001:db8:0:0:1:2:3:4:51234"],
])("%s is one client, however a proxy writes it", (...forms) => {
  const read = (hop) => clientAddress({ req: { header: () => `forged, ${hop}` } }, { CUEBOOK_PROXIES: 1 });
  expect(new Set(forms.map(read)).size).toBe(1);
  expect(["203.0.113.8", "2001:db8:0:1::1"].map(read)).not.toContain(read(forms[0]));
});

test("an idle connection outlasts a load balancer's", async () => {
  expect(
    Number(/timeout=(\d+)/.exec((await site.get("/healthz")).headers.get("Keep-Alive"))[1]),
  ).toBeGreaterThan(600);
});

test.each([
  ["utf8", "utf-8"],
  ["latin1", "windows-1252"],
  ["utf16le", "utf-16le"],
])("uploaded text in %s is served with its charset", async (encoding, label) => {
  const { headers } = await site.get(await addMedia(site, Buffer.from("Un café", encoding)));
  expect(headers.get("Content-Type")).toBe(`text/plain; charset=${label}`);
});

test("the dashboard's filter ignores case in every alphabet", async () => {
  await site.publish("one", "# Über ΟΔΟΣ Москва");
  await site.publish("two", "# Uber");
  for (const words of ["über", "ÜBER", "οδος", "мОСК"])
    expect(
      (await site.api("GET", `/api/articles?q=${encodeURIComponent(words)}`)).body.articles,
      words,
    ).toMatchObject([{ slug: "one" }]);
});

test("real requests, and their answers, are valid by the OpenAPI file", { tags: ["slow"] }, async () => {
  const { body: file } = await site.anonymous("GET", "/api/openapi.json");
  const patterns = [];
  JSON.stringify(file, (key, value) =>
    key === "pattern" && typeof value === "string" ? patterns.push(value) : value,
  );
  expect(patterns.length).toBeGreaterThan(5);
  expect(patterns.filter((pattern) => /\/[dgimsuvy]+$/.test(pattern))).toEqual([]);
  const ajv = addFormats(new Ajv({ strict: false })).addSchema(file, "api");

  const user = await site.addUser("Admin", "admin");
  async function call(method, template, body, values = {}, client = user.api) {
    const answer = await client(
      method,
      template.replace(/\{(\w+)\}/g, (_, name) => values[name] ?? "valid"),
      body,
    );
    expect(answer.status, template).toBeLessThan(300);
    const operation = `api#/paths/${encodeURIComponent(template.replaceAll("/", "~1"))}/${method.toLowerCase()}`;
    for (const [part, value] of [
      ["requestBody", body],
      [`responses/${answer.status}`, answer.body],
    ]) {
      if (!value) continue;
      const validate = ajv.compile({ $ref: `${operation}/${part}/content/application~1json/schema` });
      expect(validate(value) || validate.errors, `${method} ${template} ${part}`).toBe(true);
    }
    return answer.body;
  }
  const person = (name) => ({ name: `${name} Größe`, email: `${name}@example.com`, password });
  const article = "/api/articles/{slug}";
  await call("POST", "/api/session/sign-up", person("reader"), {}, site.anonymous);
  const { url } = await call("POST", "/api/invitations", { roles: ["author"] });
  await call(
    "POST",
    "/api/session/join",
    { ...person("author"), secret: url.split("#")[1] },
    {},
    site.anonymous,
  );
  await call("POST", "/api/session", { email: "reader@example.com", password }, {}, site.anonymous);
  await call("POST", "/api/account/tokens", { name: "Für scripts" });
  await call("PUT", "/api/account/name", { name: "管理者" });
  await call("PUT", "/api/users/{id}/roles", { roles: ["admin", "author"] }, user);
  await call("PUT", article, { source: "---\nlang: pt-BR\n---\n\n# Marés\n\nA lua puxa." });
  await call("POST", `${article}/preview`, { source: "# Marés" });
  await call("POST", `${article}/statements`, { verb: "answered", result: { duration: "PT1.5M" } });
  await call("POST", `${article}/comments`, { body: "Obrigado" });
  const { id } = await call("POST", "/api/requests", { title: "Um relógio", body: "Por favor" });
  await call("PUT", "/api/requests/{id}", { title: "Dois relógios", body: "Por favor" }, { id });
  for (const path of [
    article,
    `${article}/insights`,
    `${article}/comments`,
    "/api/articles",
    "/api/users",
    "/api/audit",
    "/api/outbox",
    "/api/session",
  ])
    await call("GET", path);
});

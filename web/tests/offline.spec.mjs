import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { serve } from "../../scripts/static-server.mjs";
import { expect, test } from "./playground.mjs";

const cached = (page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);

test("after one visit the whole site works with no server", async ({ visit }) => {
  const server = await serve();
  const app = await visit(server.url);
  await cached(app.page);
  server.close();
  await app.page.reload();
  await expect(app.answers).toHaveText(["(1 2 3)", "(3 2 1)"]);
  await app.button("Examples").click();
  await app.button(/^secd/).click();
  await expect(app.answers).toHaveText(["6"]);
});

test("a new release replaces the cached one, and the draft stays", async ({ visit }, { outputDir }) => {
  cpSync("dist", outputDir, { recursive: true });
  const server = await serve(outputDir);
  const app = await visit(server.url);
  await app.load("'mine");
  await cached(app.page);

  appendFileSync(`${outputDir}/style.css`, "h1{order:7}");
  execFileSync("node", ["web/scripts/offline.mjs"], { env: { ...process.env, TRUNK_STAGING_DIR: outputDir } });
  await app.page.goto(server.url);
  await expect(app.page.getByRole("alert")).toContainText("a new release");
  await app.page.reload();
  await expect(app.page.locator("h1")).toHaveCSS("order", "7");
  await expect(app.editor).toHaveText("'mine");
  expect(await app.page.evaluate(() => caches.keys())).toHaveLength(1);
  server.close();
});

test("the first load is within 700 kB, gzipped", async ({ browser, site }) => {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const files = new Set(["icon.svg"]);
  context.on("request", (request) => files.add(request.url().slice(site.length) || "index.html"));
  const page = await context.newPage();
  await page.goto(site);
  await expect(page.locator(".answer")).toHaveText(["(1 2 3)", "(3 2 1)"]);
  await page.waitForLoadState("networkidle");
  expect([...files].filter((file) => file.endsWith(".wasm"))).toHaveLength(1);
  expect([...files].reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0)).toBeLessThan(700_000);
  await context.close();
});

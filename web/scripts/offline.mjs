// Writes the service worker into the built site, with the list of that site's files.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFile, readdir } from "node:fs/promises";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const paths = (await readdir(site, { recursive: true })).map((path) => path.replaceAll("\\", "/"));
const files = paths.filter((path) => /\.(html|js|wasm|css|json|svg|woff2)$/.test(path) && path !== "offline.js").toSorted();

const hash = createHash("sha256");
for (const file of files) hash.update(await readFile(`${site}/${file}`));

const release = { name: hash.digest("hex").slice(0, 16), files: files.map((file) => `./${file.replace("index.html", "")}`) };
await build({
  entryPoints: ["web/ts/offline.ts"],
  outfile: `${site}/offline.js`,
  bundle: true,
  minify: true,
  define: { RELEASE: JSON.stringify(release) },
});

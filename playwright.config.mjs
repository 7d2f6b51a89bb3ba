import { launchOptions } from "./scripts/chromium.mjs";

export default {
  testDir: "web/tests",
  reporter: "list",
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 2,
  use: { launchOptions, viewport: { width: 1440, height: 900 } },
};

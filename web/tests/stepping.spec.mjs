import { expect, read, test } from "./playground.mjs";

const TWICE = "(+ 1 (reset (* 2 (shift k (k (k 10))))))";

test("a newcomer's first key press takes a transition on both sides", async ({ app }) => {
  await expect(app.answers).toHaveText(["(1 2 3)", "(3 2 1)"]);
  await app.press("ArrowRight");
  await expect(app.rules).toHaveText(["delimit", "delimit"]);
  await expect(app.region("Meta-context").first()).toContainText("END");
});

test("a pasted program steps forward and back", async ({ app, page }) => {
  await app.load(TWICE, "trail");
  await expect(app.answers).toHaveText(["41"]);
  for (let step = 0; step < 7; step++) await app.button("Step forward").click();
  await app.expectStep(7);
  await expect(app.region("Context")).toContainText("(* 2 □)");
  await expect(app.region("Meta-context")).toContainText("(+ 1 □)");
  await expect(app.region("Trail")).toContainText("nil");
  await expect(page.locator(".cm-focus")).toHaveText("(shift k (k (k 10)))");
  const shown = await page.locator(".pane").innerText();

  await app.press("ArrowRight");
  await expect(app.rules).toHaveText(["capture"]);
  await expect(app.region("Term")).toContainText("(k (k 10))");
  await expect(app.region("Environment")).toContainText("k₁");
  await expect(app.region("Captured")).toContainText("(* 2 □)");
  await expect(app.region("Context")).not.toContainText("□");

  await app.button("Step back").click();
  await app.expectStep(7);
  expect(await page.locator(".pane").innerText()).toBe(shown);
  await app.press("End");
  await expect(app.region("Output")).toContainText("41");
  await app.press("Home");
  await app.expectStep(0);
  await app.slider.fill("8");
  await expect(app.rules).toHaveText(["capture"]);
  await app.button("ARG, FUN, SUCC").click();
  await expect(app.region("Meta-context")).toContainText("PRIM(+, 1)");
});

test("Space plays, and the keys leave the editor alone", async ({ app, page }) => {
  await app.load("(add1 1)");
  await app.editor.click();
  await app.press("ArrowRight", "Escape", "Space");
  await expect(app.rules).toHaveText(["halt"]);
  await expect(app.button("Play")).toBeVisible();
  await expect(app.editor).toHaveText("(add1 1)");
  await app.press("?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toContainText("step over");
});

test("Compare finds the first differences of copy-or-reverse", async ({ app, page }) => {
  await app.paste(read("tests/cases/delimited/copy-or-reverse.scm"));
  await app.button(/First different resumption/).click();
  await expect(app.rules).toHaveText(["resume", "graft"]);
  await expect(app.region("Context").nth(1).locator(".differs")).toContainText("(cons 1 □)");
  await app.button(/First different capture/).click();
  await expect(app.rules).toHaveText(["capture", "capture"]);
  await expect(page.locator(".card .differs")).toContainText("(cons 1 □)");
  await expect(app.answers).toHaveText(["(1 2 3)", "(3 2 1)"]);
});

test("closures and continuations unfold, and show their source", async ({ app, page }) => {
  await app.load('"λ𝒮" (let ([n 5]) (let ([f (lambda (x) (+ x n))]) (reset (f (shift k (k 1))))))');
  await app.press("3", "ArrowRight");
  const chip = app.region("Environment").getByRole("button", { name: "f", exact: true });
  await chip.hover();
  await expect.poll(async () => (await page.locator(".cm-pointed").allTextContents()).join("")).toBe("(lambda (x) (+ x n))");
  await chip.click();
  await expect(app.region("Unfolded")).toContainText("(lambda (x) (+ x n))");
  await app.region("Environment").getByRole("button", { name: "k₁" }).click();
  await app.region("Unfolded").getByRole("button", { name: "Next resumption" }).click();
  await expect(app.rules).toHaveText(["resume"]);
  await expect(app.region("Context").locator(".k1")).toContainText("(f □)");
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { A, B, C, PHONE, between, eventually, visit, visitTriangle } from "./harness.mjs";

const ends = (rows) => rows.map(({ from, to, two_way }) => from + (two_way ? "↔" : "→") + to);

test("a network is drawn from nothing, shared, and opened in a fresh profile", async (t) => {
  const user = await visit(t);
  await user.click("New");
  const at = [
    [200, 400],
    [380, 250],
    [380, 550],
    [600, 250],
    [600, 550],
    [780, 400],
  ].map(([x, y]) => ({ x, y }));
  const palette = await user.button("Site").boundingBox();
  await user.drag({ x: palette.x + 20, y: palette.y + 15 }, at[0]);
  for (const { x, y } of at.slice(1, 5)) await user.page.mouse.dblclick(x, y);
  await user.click("Link");
  for (const [from, to] of ["01", "02", "13", "24", "12", "35"]) await user.drag(at[from], at[to]);
  await user.click("One-way link");
  await user.drag(at[4], at[5]);
  await user.click("Demand");
  await user.drag(at[0], at[5]);
  await user.drag(at[2], at[3]);
  const cost = await user.seesOptimum();
  const drawn = await user.saved();
  assert.deepEqual(ends(drawn.arcs), ["A↔B", "A↔C", "B↔D", "C↔E", "B↔C", "D↔F", "E→F"]);
  assert.deepEqual(ends(drawn.commodities), ["A→F", "C→D"]);
  assert.ok(cost > 0 && drawn.commodities.every(({ limits }) => limits.time > 0));

  const colleague = await visit(t, { site: user.site, url: await user.share() });
  await colleague.sees("#cost", String(cost));
  assert.deepEqual((await colleague.saved()).nodes, drawn.nodes);
});

test("moving a node does not solve again, and undo puts it back", async (t) => {
  const user = await visitTriangle(t);
  let workers = 0;
  user.page.on("worker", () => workers++);
  await user.drag(await user.spot(B), await user.spot({ x: 250, y: 40 }));
  const moved = (await user.saved()).nodes[1];
  assert.ok(Math.hypot(moved.x - 250, moved.y - 40) < 3);
  await user.click("Undo");
  assert.deepEqual((await user.saved()).nodes[1], B);
  await user.click("Redo");
  assert.deepEqual((await user.saved()).nodes[1], moved);
  await user.seesOptimum(20);
  assert.equal(workers, 0);
});

test("dragging an end reconnects an arc", async (t) => {
  const user = await visitTriangle(t);
  await user.pick(between(A, C));
  const head = await user.spot(C);
  await user.drag({ x: head.x - 35, y: head.y }, await user.spot(B));
  assert.deepEqual(ends((await user.saved()).arcs), ["A→B", "B→C", "A→B"]);
});

test("several nodes are selected by a box, moved, duplicated and deleted", async (t) => {
  const user = await visitTriangle(t);
  await user.page.keyboard.down("Shift");
  await user.drag(await user.spot({ x: -40, y: 240 }), await user.spot({ x: 240, y: -40 }));
  await user.page.keyboard.up("Shift");
  await user.sees(".inspector h2", /3 items/);
  await user.drag(await user.spot(A), await user.spot({ x: -100, y: 200 }));
  await user.keys("Control+d");
  const { nodes, arcs } = await user.saved();
  assert.deepEqual(
    nodes.slice(0, 3).map(({ x }) => Math.round(x / 10)),
    [-10, 10, 40],
  );
  assert.deepEqual(ends(arcs).slice(3), ["A2→B2"]);
  await user.keys("Delete");
  assert.deepEqual((await user.saved()).nodes, nodes.slice(0, 3));
});

test("the view zooms at the pointer, pans, fits and tidies", async (t) => {
  const user = await visitTriangle(t);
  const [a, c] = [await user.spot(A), await user.spot(C)];
  await user.page.mouse.move(a.x, a.y);
  await user.page.mouse.wheel(0, -200);
  await eventually(async () => assert.ok((await user.spot(C)).x > c.x + 100));
  assert.ok(Math.abs((await user.spot(A)).x - a.x) < 1);
  await user.drag({ x: 100, y: 150 }, { x: 160, y: 150 });
  assert.ok(Math.abs((await user.spot(A)).x - a.x - 60) < 1);
  await user.click("Fit to view");
  assert.deepEqual(await user.spot(C), c);
  await user.click("Tidy layout");
  assert.notDeepEqual((await user.saved()).nodes, [A, B, C]);
});

test("a wrong value is marked where it was typed, and a decimal comma works", async (t) => {
  const user = await visitTriangle(t);
  await user.pick(between(A, C));
  await user.type("Build cost", "-4");
  await user.sees("[aria-invalid] + .error", /negative/);
  assert.equal((await user.saved()).arcs[2].opening_cost, 50);
  await user.type("Build cost", "12,5");
  await user.seesOptimum(12.5);
  await user.sees("[aria-invalid]", "");
  await user.keys("Control+z");
  await user.seesOptimum(20);
});

test("a value that is still being typed goes to its own arc when another is picked", async (t) => {
  const user = await visitTriangle(t);
  await user.pick(between(A, C));
  await user.field("Build cost").fill("7");
  await user.pick(between(A, B));
  assert.deepEqual(
    (await user.saved()).arcs.map((arc) => arc.opening_cost),
    [10, 10, 7],
  );
});

test("the inspector edits metrics and a commodity's own values", async (t) => {
  const user = await visitTriangle(t);
  await user.click("Add a product");
  await user.type("Name of metric 2", "uptime");
  await user.click("A → C");
  await user.type("Min uptime", "0.985");
  await user.seesOptimum(50);
  await user.page.getByText("Own values on links").click();
  await user.field("On link").selectOption("1: A → B");
  await user.type("uptime", "1");
  await user.type("Carrying cost", "3");
  await user.seesOptimum(23);
});

test("a network is built and forced with the keyboard alone", async (t) => {
  const user = await visit(t);
  await user.keys("Tab", "Enter", "Tab", "Enter");
  await user.sees("#verdict", "Nothing to route yet");
  await user.keys("n", "Enter", "Enter", "Enter", "ArrowRight");
  await user.keys("l", ".", "Enter", ".", "Enter", ".", "Enter", ",", "Enter");
  await user.keys("c", ".", ".", "Enter", ".", "Enter");
  await user.seesOptimum();
  await user.keys("v", ",");
  await user.sees(".spoken", "link A ↔ C");
  const closing = user.button("Never build");
  for (let tabs = 0; tabs < 30 && !(await closing.evaluate((it) => it.matches(":focus"))); tabs++)
    await user.keys("Tab");
  await user.keys("Enter");
  await user.sees("#verdict", /Infeasible/);
  const { arcs, commodities } = await user.saved();
  assert.deepEqual([ends(arcs), ends(commodities)], [["A↔B", "A↔C"], ["B→C"]]);
});

test("what is done between a slow first render and its effects is shown", async (t) => {
  // Yew puts effects off with a timer once a render has taken 16 ms. Here that timer waits.
  const slowStart = () => {
    const [now, later, held] = [Date.now, window.setTimeout, []];
    let lag = 0;
    Date.now = () => now() + (lag += 20);
    window.setTimeout = (task, delay, ...rest) =>
      delay ? later(task, delay, ...rest) : held.push(task);
    window.catchUp = () => {
      [Date.now, window.setTimeout] = [now, later];
      return held.map((task) => later(task)).length;
    };
  };
  const prepare = ({ page }) => page.addInitScript(slowStart);
  const user = await visit(t, { prepare, ready: "#verdict" });
  await user.keys("Tab", "Enter", "Tab", "Enter");
  assert.equal(await user.page.evaluate(() => window.catchUp()), 1);
  await user.sees("#verdict", "Nothing to route yet");
});

test("a network is built, moved and pinched by touch on a phone", async (t) => {
  const user = await visit(t, PHONE);
  const devtools = await user.context.newCDPSession(user.page);
  // The timestamps make each swipe quick enough to be a fling, however slow the machine is.
  const swipe = async (...fingers) => {
    const start = Date.now() / 1000;
    for (const [type, share] of [
      ["touchStart", 0],
      ["touchMove", 0.5],
      ["touchMove", 1],
    ]) {
      const touchPoints = fingers.map(([from, to]) => between(from, to, share));
      const timestamp = start + 0.016 * share;
      await devtools.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
    }
    const end = { type: "touchEnd", touchPoints: [], timestamp: start + 0.024 };
    await devtools.send("Input.dispatchTouchEvent", end);
    await user.nextFrame();
  };
  const tap = ({ x, y }) => user.page.touchscreen.tap(x, y);
  const [a, b] = [
    { x: 80, y: 300 },
    { x: 300, y: 300 },
  ];
  await user.button("Menu").tap();
  await user.button("New network").tap();
  const palette = await user.button("Site").boundingBox();
  await swipe([{ x: palette.x + 20, y: palette.y + 15 }, a]);
  await user.button("Link").tap();
  await swipe([a, b]);
  await user.button("Demand").tap();
  await tap(b);
  await tap(a);
  await user.seesOptimum();
  await user.button("Select").tap();
  await swipe([b, { x: 300, y: 380 }]);
  const { nodes, arcs, commodities } = await user.saved();
  assert.deepEqual([ends(arcs), ends(commodities)], [["A↔B"], ["B→A"]]);
  assert.ok(Math.abs((await user.spot(nodes[1])).y - 380) < 3);
  await swipe(
    [
      { x: 100, y: 220 },
      { x: 150, y: 220 },
    ],
    [
      { x: 300, y: 220 },
      { x: 250, y: 220 },
    ],
  );
  assert.ok(Math.abs((await user.spot(nodes[1])).x - (await user.spot(nodes[0])).x - 110) < 3);
  assert.equal(
    await user.page.evaluate(() => document.documentElement.scrollWidth),
    PHONE.viewport.width,
  );
});

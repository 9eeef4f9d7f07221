import { gzipSync } from "node:zlib";
import { expect, test } from "./support/test.js";

const PANEL = "CN0GR452DEMO06BK1159";

/** Each with something that it must show of the demo. */
const PAGES = {
    "/": "Demonstrated",
    "/?wall=1": "Leave wall screen",
    "/lab": "Maintenance",
    "/lab/plans/1": "Unplaceable runs",
    "/lab/runs": "Run 21",
    "/lab/runs/18": "Excursion",
    "/lab/requests": "runs ended",
    "/lab/alerts": "out of tolerance",
    "/reliability?model=B154EW02-V3": "3A02G has 7 failures",
    "/reliability/design?target=30000&units=40": "Chance of passing",
    "/reliability/analyse": "Drop a file",
    "/reliability/import": "Drop a file",
    "/line": "Cumulative share",
    "/line/process?model=B154EW02-V3": "Breaks a rule",
    "/line/stations": "ASSY-1",
    "/line/holds": "lot BL2501",
    "/line/holds/3": "Already shipped",
    "/panels": "In work",
    [`/panels/${PANEL}`]: "Replaced the inverter",
    "/packages": "Pallet",
    "/packages/095200000000000011": "20 of 20 panels",
    "/reports": "Report 1",
    "/reports/1": "Qualification report no. 1",
    "/reports/draft?model=B154EW02-V3&control_code=3A02G": "Refuted",
    "/setup/models": "B154SW01-VB",
    "/setup/models/B154EW02-V3": "200 cd/m²",
    "/setup/edid": "Released",
    "/setup/edid/B154EW02-V3/1": "horizontal blanking",
    "/setup/equipment": "SHAKER-1",
    "/setup/equipment/TH-2": "DEMO-CAL-TH-2",
    "/setup/shifts": "night",
    "/setup/printers": "ZEBRA-1",
    "/setup/access": "demo-viewer",
    "/setup/audit": "Issued report 1",
    "/setup/api?find=holds": "/v1/hold-previews",
    "/nowhere": "No such page",
};

for (const [place, text] of Object.entries(PAGES))
    test(`${place} shows the demo, is accessible and fits a tablet`, async ({ demo, page }) => {
        await demo.open(place);
        await expect(page.getByRole("main")).toContainText(text);
        await expect(page.getByRole("main")).not.toContainText(/undefined|NaN|\[object|could not be drawn/);
        await demo.expectAccessible();
        await page.setViewportSize({ width: 768, height: 1024 });
        await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(768);
    });

test("empty pages say what to do next", async ({ empty, page }) => {
    await empty.signIn();
    for (const [place, advice] of Object.entries({
        "/": "Request a qualification",
        "/lab": "The lab has no equipment yet",
        "/lab/runs": "make a new run",
        "/reliability": "Design a test",
        "/line": "set up a station",
        "/line/process": "Choose another model",
        "/line/stations": "An admin adds one",
        "/panels": "register one",
        "/reports": "Draft one",
        "/reports/draft": "does not yet qualify",
        "/setup/printers": "An admin adds a ZPL printer",
    })) {
        await empty.open(place);
        await expect(page.getByRole("main")).toContainText(advice);
        await expect(page.getByRole("main")).not.toContainText(/undefined|NaN|Infinity|∞/);
    }
});

test("all that the page loads is under 300 kB compressed", async ({ demo, page }) => {
    const bodies = [];
    page.on("response", (response) => /\/(assets\/.*)?$/.test(response.url()) && bodies.push(response.body()));
    await demo.open("/");
    const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
    expect(sizes.length).toBeGreaterThanOrEqual(4);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(300_000);
});

test("the overview refreshes itself, says when it is stale, and recovers", async ({
    empty,
    page,
    expectedFailures,
}) => {
    const passHalfAMinute = () => page.clock.fastForward(30_000);
    expectedFailures.push("net::ERR_");
    await page.clock.install();
    await empty.signIn();
    await empty.open("/?wall=1");
    await empty.server.api("/v1/holds", { lot: "L7", reason: "Flicker" });
    await passHalfAMinute();
    await expect(empty.headline("Holds in force")).toHaveText("1");

    await empty.server.stop();
    await passHalfAMinute();
    await expect(page.getByText(/^Stale since/)).toBeVisible();
    await expect(empty.card("Holds")).toContainText("Flicker");

    await empty.server.start();
    await passHalfAMinute();
    await expect(page.getByText(/^Updated/)).toBeVisible();
});

test("the wall screen fits a small screen", async ({ demo, page }) => {
    await page.setViewportSize({ width: 1280, height: 720 });
    await demo.open("/?wall=1");
    await expect(demo.card("Holds")).toBeInViewport({ ratio: 1 });
});

test("users' text stays text", async ({ demo, page }) => {
    const text = `<img src=x onerror="document.title='run'"><b>bold</b>`;
    await demo.open("/line/holds");
    await demo.act("Place a hold", { Lot: "<i>lot</i>", Reason: text });
    for (const place of ["/line/holds", "/", "/setup/audit", `/find?scan=${encodeURIComponent("<b>bold</b>")}`]) {
        await demo.open(place);
        await expect(page.getByRole("main")).toContainText("<b>bold</b>");
        await expect(page.locator("main :is(img, i)")).toHaveCount(0);
    }
    expect(await page.evaluate(() => document.title)).toBe("Search · Panelproof");
});

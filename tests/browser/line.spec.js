import { expect, test } from "./support/test.js";

const PANEL = "CN0GR452DEMO06BK1159";

test("the yield's filters live in the URL and go along to the control charts", async ({ demo, page }) => {
    await demo.open("/line");
    await demo.fill({ Model: "B154SW01-V1", By: "week" }, page);
    await page.reload();
    await expect(demo.card("Rolled yield by week")).toBeVisible();
    const { started } = await demo.server.api("/v1/figures/throughput?model=B154SW01-V1");
    await expect(demo.headline("Started")).toHaveText(`${started}`);
    await page.getByRole("link", { name: "Control charts" }).click();
    await expect(page.getByLabel("Model")).toHaveValue("B154SW01-V1");
    await expect(page.getByRole("img", { name: /^Moving range/ })).toBeVisible();
});

test("a hold is previewed, placed, seen on its panel, and released", async ({ demo, page }) => {
    await demo.open("/line/holds");
    await demo.press("Place a hold");
    await demo.fill({ Serials: `${PANEL}\nCN0GR452DEMO06BK1160`, Reason: "Dropped carton" });
    await expect(demo.headline("Panels", demo.dialog)).toHaveText("2");
    await demo.expectAccessible();
    await demo.press("Hold");
    await page.getByRole("link", { name: PANEL }).click();
    await expect(page.locator(".notice", { hasText: "It cannot ship" })).toContainText("Dropped carton");

    await page.goBack();
    await demo.act("Release", { Reason: "Inspected" });
    expect((await demo.server.api(`/v1/panels/${PANEL}`)).cannot_ship_because).toEqual([]);
});

test("a scanner finds a panel, its carton and a pallet from any page", async ({ demo, page }) => {
    const scan = (text) => page.keyboard.type(`${text}\n`);
    await demo.open("/lab");
    await scan("CN-0GR452-DEMO0-6BK-1159");
    await expect(page.getByRole("heading", { name: PANEL })).toBeVisible();
    await expect(demo.row("464.3 mA")).toContainText(/≤ 450\smA.*Fail/);
    await expect(demo.card("EDID")).toContainText("1280 × 800 px");
    await expect(demo.card("Components")).toContainText("SPARES-1");
    await expect(page.getByAltText(`The label of ${PANEL}`)).not.toHaveJSProperty("naturalWidth", 0);

    await scan(`]C100${await demo.card("Identity").locator("a.code").first().textContent()}`);
    await expect(demo.card("Contents")).toContainText(PANEL);
    await scan((await demo.server.api("/v1/packages?kind=pallet")).items[0].sscc);
    await expect(page.getByRole("heading", { name: /^Pallet/ })).toBeVisible();
    await scan("NO-SUCH-THING");
    await expect(page.getByRole("alert")).toContainText("NO-SUCH-THING");
});

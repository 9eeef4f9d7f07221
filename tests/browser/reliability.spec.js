import { readFileSync } from "node:fs";
import { ROOT } from "./support/server.js";
import { expect, test } from "./support/test.js";

test("the claims page draws its four charts, and narrows to the worse control code", async ({ demo, page }) => {
    await demo.open("/");
    await page.getByRole("link", { name: "B154EW02-V3", exact: true }).click();
    for (const name of [
        /lower bound over time/,
        /control code's interval/,
        /Weibull probability plot of 7/,
        /luminance of 15 lamps/,
    ])
        await expect(page.getByRole("img", { name })).toBeVisible();
    await demo.card("Control codes").getByRole("link", { name: "3A02G" }).click();
    await expect(page).toHaveURL(/control_code=3A02G/);
    await expect(demo.card("MTBF")).toContainText("Refuted");
});

test("the calculator gives the hours for the panels at hand", async ({ demo, page }) => {
    await demo.open("/reliability/design");
    await demo.fill({ "Target (h)": "30000", Panels: "40" }, demo.card("Question"));
    await demo.press("Calculate");
    await page.reload();
    await expect(demo.headline("Each for")).toHaveText("1,727 h"); // 30,000 ln(10) / 40

    await demo.fill(
        { "Activation energy (eV)": "0.7", "Use temperature (°C)": "25", "Test temperature (°C)": "50" },
        page,
    );
    await demo.press("Find the factor");
    await expect(demo.headline("Acceleration")).toHaveText("8.23 ×"); // exp(0.7 / k (1 / 298.15 - 1 / 323.15))
});

test("dropped life data gives its analysis, however it was saved", async ({ demo, page }) => {
    const table = readFileSync(`${ROOT}/docs/examples/inverters.csv`, "utf8");
    const fromExcel = Buffer.from(`\ufeff${table.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le");
    for (const bytes of [table, fromExcel]) {
        await demo.open("/reliability/analyse");
        await demo.drop("inverters.csv", bytes);
        await expect(demo.headline("Failures")).toHaveText("5");
        await expect(page.getByRole("img", { name: /Weibull probability plot/ })).toBeVisible();
    }
    await demo.expectAccessible();
});

test("dropped luminance readings give each lamp's life", async ({ demo }) => {
    const rows = [0, 1000, 2000, 3000].map((hours) => `L1,${hours},${200 * 0.5 ** (hours / 8000)}`);
    await demo.open("/reliability/analyse");
    await demo.drop("lamps.csv", ["Unit,Time,Brightness", ...rows].join("\n"));
    await demo.page.getByText("Each lamp", { exact: true }).click();
    await expect(demo.row("L1")).toContainText("8,000 h");
});

test("how one file was read does not carry over to the next, and a bound is not rounded up", async ({
    demo,
    page,
    expectedFailures,
}) => {
    expectedFailures.push("422");
    await demo.open("/reliability/analyse");
    await demo.drop("first.csv", "time,censored\n100,0\n200,0\n300,1\n");
    await demo.fill({ "Failed value": "0" }, page);
    await demo.press("Apply");
    await expect(demo.headline("Failures")).toHaveText("2");
    await demo.drop("second.csv", "time,failed\n69077.5,0\n");
    await expect(demo.headline("Failures")).toHaveText("0");
    await expect(demo.headline("MTBF, lower bound")).toHaveText("29,999"); // 69,077.5 / ln(10) is 29,999.98
});

test("a file that cannot be read shows the server's message", async ({ demo, page, expectedFailures }) => {
    expectedFailures.push("422");
    await demo.open("/reliability/analyse");
    await demo.drop("wrong.csv", "time,status\n100,F\nsoon,F\n");
    await expect(page.getByRole("alert")).toContainText('"soon"');
});

test("an import is previewed before it is stored", async ({ empty }) => {
    await empty.signIn();
    await empty.open("/reliability/import");
    await empty.drop(
        "runs.csv",
        "model,test,serial,control_code,start,finish,cause\nB154SW02-V3,thb,LOT7P001,3A01G,2024-03-01 08:00,2024-03-13 20:00,\n",
    );
    await expect(empty.card("Preview")).toContainText("300 h");
    expect((await empty.server.api("/v1/runs")).items).toHaveLength(0);
    await empty.press("Store");
    await expect(empty.card("Stored")).toContainText("300 h");
    expect((await empty.server.api("/v1/runs")).items).toHaveLength(1);
});

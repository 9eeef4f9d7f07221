import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { expect, test } from "./support/test.js";

async function printed(page) {
    const pdf = await page.pdf({ preferCSSPageSize: true });
    return execFileSync("pdftotext", ["-", "-"], { input: pdf, encoding: "utf8" }).replace(/\s+/g, " ");
}

test("an issued report prints with its evidence and hash, and a later failure does not alter it", async ({
    demo,
    page,
}) => {
    await demo.open("/reports/draft?model=B154SW01-V1");
    await expect(page.getByRole("button", { name: "Issue" })).toBeHidden();
    await page.getByLabel("Control code").selectOption("0A30G");
    await demo.settle();
    expect(await printed(page)).toContain("Draft, not issued");
    await demo.act("Issue", { Note: "For the first shipment" });

    const number = page.url().split("/").at(-1);
    const content = await (await page.request.get(`${demo.server.url}/v1/reports/${number}/content`)).body();
    const before = await printed(page);
    for (const text of [
        `Qualification report no. ${number}`,
        createHash("sha256").update(content).digest("hex"),
        "Qualified",
        "made up",
        "For the first shipment",
        "40 ± 2 °C, 95 ± 5 % RH, 250 h",
        "11S42T0332Z1ZDEMO00070",
        "DEMO-CAL-TH-2",
        "Excursion",
        "Luminance (% of new)",
        "chi-square",
        `Report ${number}, demo data`,
    ])
        expect(before).toContain(text);
    expect(before).not.toContain("Sign out");

    const { started_at, panels } = await demo.server.api("/v1/runs/2");
    const at = new Date(Date.parse(started_at) + 3_600_000).toISOString();
    const failure = { type: "failure", panel: panels[0].serial, cause: "cell", at, reason: "Found later" };
    const { id } = await demo.server.api("/v1/runs/2/events", failure);
    await demo.open("/reports/draft?model=B154SW01-V1&control_code=0A30G");
    await expect(page.locator(".verdict")).toHaveText("Failed");
    await demo.open(`/reports/${number}`);
    expect(await printed(page)).toBe(before);
    await demo.server.api("/v1/runs/2/events", { type: "void", event: id, reason: "Only a test" });
});

test("a run without equipment is a reservation beside the verdict", async ({ demo, page }) => {
    const table =
        "model,test,serial,control_code,start,finish,cause\nB154SW02-V0,thb,LOT7P001,0A07G,2024-03-01 08:00Z,2024-03-13 20:00Z,";
    await page.request.post(`${demo.server.url}/v1/imports/runs`, {
        headers: { "X-Requested-With": "panelproof" },
        data: table,
        failOnStatusCode: true,
    });
    await demo.open("/reports/draft?model=B154SW02-V0&control_code=0A07G");
    await expect(page.locator(".verdict")).toHaveText("Incomplete, with 1 reservation");
});

test("a run that failed by another control code says so", async ({ demo, page }) => {
    await demo.open("/reports/draft?model=B154EW02-V3&control_code=3A01G");
    const record = page.locator(".run-record", { hasText: "Run 14" });
    await expect(record).toContainText("another control code");
    await expect(record.locator(".status.bad")).toHaveCount(0);
});

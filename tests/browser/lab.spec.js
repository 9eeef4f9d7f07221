import { expect, test } from "./support/test.js";

const SERIALS = ["1", "2", "3", "4", "5"].map((digit) => `11S42T0332Z1ZC7A00000${digit}`);

test("a new lab is set up, and a qualification is requested, planned and run", async ({
    empty,
    page,
    expectedFailures,
}) => {
    await empty.signIn();
    await empty.open("/setup/shifts");
    await empty.act("Edit", { "Time zone": "Asia/Taipei" });
    await empty.open("/setup/equipment");
    await empty.press("Add equipment");
    await empty.dialog.getByText(/^Calibrations/).click();
    await empty.press("Add to calibrations");
    await empty.fill({ ID: "RACK-9", Kind: "burn_in_rack", Slots: "10", Until: "2099-01-01T00:00" });
    await empty.press("Add");
    await expect(empty.card("Calibrations")).toContainText("2099-01-01");
    for (const serial of SERIALS)
        await empty.server.api("/v1/panels", { serial, model: "B154SW01-V1", control_code: "0A30G" });

    await empty.open("/lab");
    await empty.act("Request a qualification", { Model: "B154SW01-V1", "Room temperature life": true });
    await expect(empty.row("Run 1")).toContainText("Unplanned");
    await empty.act("Propose a plan", { "Search time (s)": "0.1" });
    await expect(page.getByRole("link", { name: /^Run 1: Room temp life/ })).toBeVisible();
    expect((await empty.server.api("/v1/schedule")).plan).toBeNull();
    await empty.act("Commit");
    await expect(empty.row("Run 1")).toContainText("RACK-9");

    await page.getByRole("link", { name: /^Run 1: Room temp life/ }).click();
    await empty.act("Load panels", { Panels: SERIALS.join("\n") });
    await empty.act("Start", { Time: "2025-01-06T08:00" });
    await empty.act("Readout", { Panel: SERIALS[0], "Luminance (cd/m²)": "201.5", Time: "2025-01-06T09:00" });
    await empty.act("Pause", { Time: "2025-01-07T08:00" });
    await empty.act("Resume", { Time: "2025-01-08T08:00" });

    expectedFailures.push("409", "422");
    await empty.press("Failure");
    await empty.fill({ Panel: SERIALS[1], Cause: "electronics", Time: "2024-12-24T08:00" });
    await empty.press("Record");
    await expect(empty.dialog.getByRole("alert")).toContainText("2024-12-24 08:00");
    await empty.expectAccessible();
    await empty.fill({ Time: "2025-01-09T08:00" });
    await empty.press("Record");
    await expect(empty.row(SERIALS[1], empty.card("Panels"))).toContainText("48 h");

    await empty.act("Finish", { Time: "2025-04-01T08:00" });
    await expect(empty.row(SERIALS[0], empty.card("Panels"))).toContainText("2,016 h");
    await expect(page.locator(".page-head .status")).toHaveText("Failed");
    await expect(empty.card("Conditions")).toContainText("2025-01-06 08:00");
    expect((await empty.server.api("/v1/runs/1")).started_at).toBe("2025-01-06T00:00:00Z");

    // 4 x 2,016 h + 48 h with one failure, over half of the tabled chi-square of 7.779.
    await empty.open("/reliability?model=B154SW01-V1");
    await expect(empty.headline("Lower bound")).toHaveText("2,085 h");
});

test("the Gantt chart shows lateness and maintenance in words, and keeps its span in the URL", async ({
    demo,
    page,
}) => {
    await demo.open("/lab");
    await expect(page.getByRole("link", { name: /^Run 19: .*late by/ })).toBeVisible();
    await expect(page.getByTitle("Maintenance: Humidifier service")).toBeVisible();
    await page.getByLabel("Span").selectOption("1 week");
    await page.reload();
    await expect(page.locator(".gantt-day")).toHaveCount(7);
});

test("an alert is acknowledged", async ({ demo }) => {
    await demo.open("/lab/alerts?kind=calibration_due");
    await demo.act("Acknowledge", { Note: "Booked" });
    await demo.open("/lab/alerts?kind=calibration_due&show=all");
    await expect(demo.row("ESD-1")).toContainText("Booked");
});

import { expect, test } from "./support/test.js";

const STAMPS = [
    "model",
    "revision",
    "revision_reason",
    "recorded_at",
    "recorded_by",
    "recorded_by_id",
    "status",
    "last_seen_at",
];

/** A form's page, where on it its Edit button is, and the route that gives what it edits. */
const FORMS = [
    ...["B154EW02-V3", "B154SW02-V3"].flatMap((id) => [
        [`/setup/models/${id}`, ".page-head", `/v1/models/${id}`],
        [`/setup/models/${id}`, "[aria-label='Test plan']", `/v1/models/${id}/plan`],
        [`/setup/models/${id}`, "[aria-label='Route on the line']", `/v1/models/${id}/route`],
        [`/setup/models/${id}`, "[aria-label='Labels and packing']", `/v1/models/${id}/shipping`],
    ]),
    ["/setup/equipment/TH-2", ".page-head", "/v1/equipment/TH-2"],
    ["/setup/shifts", ".page-head", "/v1/calendar"],
    ["/setup/printers", "tr:has-text('Labels, line 1')", "/v1/printers/ZEBRA-1"],
    ["/line/stations", "tr:has-text('PACK-1')", "/v1/stations/PACK-1"],
];

test("saving a form as it is changes nothing of its document", async ({ demo, page }) => {
    for (const [place, where, route] of FORMS) {
        const read = async () =>
            Object.entries(await demo.server.api(route)).filter(([name]) => !STAMPS.includes(name));
        const before = await read();
        await demo.open(place);
        await demo.act("Edit", {}, page.locator(where));
        expect(await read(), route).toEqual(before);
    }
});

test("a form that was opened before somebody else's change does not undo it", async ({ demo, expectedFailures }) => {
    expectedFailures.push("409");
    await demo.open("/setup/equipment/TH-3");
    await demo.press("Edit");
    await demo.server.api(
        "/v1/equipment/TH-3",
        { ...(await demo.server.api("/v1/equipment/TH-3")), name: "Renamed" },
        "PUT",
    );
    await demo.fill({ Slots: "11" });
    await demo.press("Save");
    await expect(demo.dialog.getByRole("alert")).toContainText("Revision is 1; expected 2");
    await demo.press("Cancel");
    await demo.act("Edit", { Slots: "11" });
    expect(await demo.server.api("/v1/equipment/TH-3")).toMatchObject({ name: "Renamed", slots: 11 });
});

test("an EDID with warnings is released only with a reason, which the audit trail keeps", async ({
    demo,
    page,
    expectedFailures,
}) => {
    expectedFailures.push("409", "422");
    await demo.open("/setup/edid/B154SW01-VB/1");
    await demo.press("Release");
    await expect(demo.dialog).toContainText("Warning");
    await demo.press("Release", demo.dialog);
    await expect(demo.dialog.getByRole("alert")).toContainText("Reason is missing");
    await demo.fill({ Reason: "Agreed with the customer" });
    await demo.press("Release", demo.dialog);
    await expect(page.locator(".page-head .status")).toHaveText("Released");
    await demo.open("/setup/audit");
    await expect(demo.row("Agreed with the customer")).toContainText("admin");
});

test("a label is queued from its panel's page, and cancelled in the queue", async ({ demo }) => {
    await demo.open("/panels/CN0GR452DEMO06BK1162?template=panel-strip");
    await demo.act("Print", { Printer: "ZEBRA-1" });
    await demo.open("/setup/printers");
    await demo.act("Cancel", { Reason: "Not needed" }, demo.row("CN0GR452DEMO06BK1162"));
    await expect(demo.row("CN0GR452DEMO06BK1162")).toContainText("Not needed");
});

test("the API reference unfolds a route to its fields", async ({ demo, page }) => {
    await demo.open("/setup/api");
    await page.getByLabel("Find a route").fill("hold-prev");
    await page.getByText("POST /v1/hold-previews").click();
    await expect(page.getByRole("listitem").filter({ hasText: "edid_version" })).toContainText("integer");
    await demo.expectAccessible();
});

import { existsSync, readFileSync } from "node:fs";
import { ROOT } from "./support/server.js";
import { expect, test } from "./support/test.js";

const PASSWORD = "correct horse battery";

test("the demo says how to get in", () => {
    expect(process.env.DEMO_OUTPUT).toContain(`Open ${process.env.DEMO_URL} in a browser, and sign in as admin`);
});

test("the demo leaves alone the spool of the station that it runs on", () => {
    expect(existsSync(process.env.REAL_RECORD)).toBe(true);
});

test("the first admin signs in by keyboard, lands where the link led, and signs out", async ({
    empty,
    page,
    expectedFailures,
}) => {
    expectedFailures.push("401");
    await empty.open("/setup/models");
    await empty.expectAccessible();
    await page.keyboard.type("admin");
    await page.keyboard.press("Tab");
    await page.keyboard.type("not the password\n");
    await expect(page.getByRole("alert")).toContainText(/name or (the )?password/i);

    await page.getByLabel("Password").fill(empty.server.secret("admin-password"));
    await page.keyboard.press("Enter");
    await expect(page.getByRole("heading", { name: "Models" })).toBeVisible();
    expect(await page.context().cookies()).toMatchObject([{ httpOnly: true, sameSite: "Strict" }]);

    await empty.press("Sign out");
    await expect(page.getByRole("button", { name: "Sign in" })).toBeVisible();
    await page.reload();
    await expect(page.getByRole("button", { name: "Sign in" })).toBeVisible();
});

test("a viewer is offered no write, and is sent to sign in once disabled", async ({ demo, page, expectedFailures }) => {
    await demo.open("/setup/access");
    await demo.act("Add a user", { Name: "wall-1", Role: "viewer", Password: PASSWORD });
    await demo.signIn("wall-1", PASSWORD);
    for (const place of [
        "/lab/runs/18",
        "/line/holds/3",
        "/setup/models/B154EW02-V3",
        "/setup/edid/B154SW01-VB/1",
        "/lab/alerts",
    ]) {
        await demo.open(place);
        await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
    }
    expectedFailures.push("401", "403");
    await demo.open("/setup/audit");
    await expect(page.getByRole("alert")).toContainText("engineer");

    await demo.server.api("/v1/users/wall-1", { role: "viewer", disabled: true }, "PUT");
    await page.getByRole("link", { name: "Lab" }).click();
    await expect(page.getByRole("alert")).toContainText("Your session has ended");
    await expect(page.getByRole("button", { name: "Sign in" })).toBeVisible();
});

test("changing a user's role does not undo a disabling that came meanwhile", async ({ demo }) => {
    await demo.server.api("/v1/users", { name: "leaver", role: "viewer", password: PASSWORD });
    await demo.open("/setup/access");
    await demo.server.api("/v1/users/leaver", { role: "viewer", disabled: true }, "PUT");
    await demo.act("Edit", { Role: "station" }, demo.row("leaver"));
    await expect(demo.row("leaver")).toContainText(/Station.*Disabled/);
});

test("the manual's queries for an outside dashboard give the columns that it names", async ({ demo }) => {
    const manual = readFileSync(`${ROOT}/docs/api.md`, "utf8").split("## An outside dashboard")[1];
    const queries = [...manual.matchAll(/\| `(\/v1\/.*?)` \|(.*?)\|(.*?)\|/g)];
    const headers = { Authorization: `Bearer ${readFileSync(`${demo.server.folder}/viewer.token`, "utf8").trim()}` };
    const timeOf = (_, end) => new Date(Date.now() - (end === "from" ? 7 * 86_400_000 : 0)).toISOString();
    expect(queries).toHaveLength(5);
    for (const [, url, root, columns] of queries) {
        const reply = await (
            await fetch(demo.server.url + url.replace(/\$\{__(\w+):date:iso\}/g, timeOf), { headers })
        ).json();
        for (const column of columns.match(/\w+/g)) expect(root.trim() ? reply.items[0] : reply).toHaveProperty(column);
    }
});

test("a token is shown once, works, and stops working when revoked", async ({ demo }) => {
    await demo.open("/setup/access");
    await demo.press("Issue a token");
    await demo.fill({ Name: "grafana", Role: "viewer" });
    await demo.press("Issue", demo.dialog);
    const headers = { Authorization: `Bearer ${await demo.dialog.getByLabel("The token of grafana").inputValue()}` };
    const status = async () => (await fetch(`${demo.server.url}/v1/models`, { headers })).status;
    await demo.press("Close");
    expect(await status()).toBe(200);
    await demo.act("Revoke", {}, demo.row("grafana"));
    expect(await status()).toBe(401);
});

// What every test gets. Any console error, or request to another origin, fails it.
import { test as base, expect } from "@playwright/test";
import axe from "axe-core";
import { newFolder, Server } from "./server.js";

export { expect };

/** The dashboard of one server, as a user works it. */
class Dashboard {
    constructor(page, server) {
        Object.assign(this, { page, server, dialog: page.getByRole("dialog") });
    }

    async signIn(name = "admin", password = this.server.secret("admin-password")) {
        const response = await this.page.request.post(`${this.server.url}/v1/sessions`, {
            headers: { "X-Requested-With": "panelproof" },
            data: { name, password },
        });
        expect(response.status()).toBe(201);
        return this;
    }

    async open(place) {
        await this.page.goto("about:blank");
        await this.page.goto(`${this.server.url}/#${place}`);
        await this.settle();
    }

    /** One load may start the next, so nothing must be loading for some frames on end. */
    async settle() {
        await this.page.getByRole("heading", { level: 1 }).waitFor();
        await this.page.evaluate(async () => {
            for (let calm = 0; calm < 6; calm = document.querySelector("[aria-busy=true]") ? 0 : calm + 1)
                await new Promise(requestAnimationFrame);
        });
    }

    card(title) {
        return this.page.getByRole("region", { name: title, exact: true });
    }

    row(text, within = this.page) {
        return within.getByRole("row").filter({ hasText: text });
    }

    headline(name, within = this.page) {
        return within
            .locator(".headlines > div", { has: this.page.getByText(name, { exact: true }) })
            .locator(".headline");
    }

    press(name, within = this.page) {
        return within.getByRole("button", { name, exact: true }).click();
    }

    async fill(values, within = this.dialog) {
        for (const [label, value] of Object.entries(values)) {
            const control = within.getByLabel(label, { exact: true }).first();
            if (value === true) await control.check();
            else if ((await control.evaluate((element) => element.tagName)) === "SELECT")
                await control.selectOption(value);
            else await control.fill(value);
        }
    }

    /** Opens a form, fills it, and sees it taken. */
    async act(button, values = {}, within = this.page) {
        await this.press(button, within);
        await this.fill(values);
        await this.dialog.locator("[type=submit]").click();
        await expect(this.dialog).toBeHidden();
        await this.settle();
    }

    async drop(name, bytes) {
        await this.page.evaluate(
            ([name, bytes]) => {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
                document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            },
            [name, [...Buffer.from(bytes)]],
        );
    }

    async expectAccessible() {
        await this.page.evaluate(axe.source);
        const { violations } = await this.page.evaluate(() =>
            window.axe.run({ resultTypes: ["violations"], preload: false }),
        );
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    }
}

export const test = base.extend({
    /** Chromium logs each refused request. A test that provokes one adds its status, or its network error, here. */
    expectedFailures: [
        async ({ page }, use) => {
            const [expected, faults] = [[], []];
            page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
            page.on("pageerror", (error) => faults.push(String(error)));
            page.on(
                "request",
                (request) => new URL(request.url()).hostname === "127.0.0.1" || faults.push(request.url()),
            );
            await use(expected);
            const isExpected = (text) =>
                text.startsWith("Failed to load") && expected.some((each) => text.includes(each));
            expect(faults.filter((text) => !isExpected(text))).toEqual([]);
        },
        { auto: true },
    ],

    /** Signed in to the demo, which all tests share. */
    demo: async ({ page }, use) => {
        await use(await new Dashboard(page, new Server(process.env.DEMO_FOLDER, process.env.DEMO_URL)).signIn());
    },

    /** A server at its first start, with nobody signed in. */
    empty: async ({ page }, use) => {
        const server = new Server(newFolder());
        await server.start();
        await use(new Dashboard(page, server));
        await page.goto("about:blank");
        const status = await server.stop();
        server.remove();
        expect(status).toBe(0);
    },
});

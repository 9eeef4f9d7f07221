import { defineConfig } from "@playwright/test";

export default defineConfig({
    outputDir: "../../build/test/browser",
    globalSetup: "./support/demo.js",
    reporter: [["list"], ["./support/count.js"]],
    workers: 1,
    timeout: 115_000,
    expect: { timeout: 15_000 },
    use: {
        launchOptions: { executablePath: "/usr/bin/chromium-headless-shell", args: ["--disable-gpu"] },
        viewport: { width: 1440, height: 900 },
        // Neither UTC nor the factory's, so that a time in the wrong zone shows.
        timezoneId: "America/New_York",
        actionTimeout: 15_000,
        screenshot: "only-on-failure",
    },
});

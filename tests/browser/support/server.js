// The real server, built with the sanitizers, on a PostgreSQL of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const BUILD = join(ROOT, process.env.BROWSER_BUILD ?? "build/test");

process.env.LSAN_OPTIONS = `print_suppressions=0:suppressions='${ROOT}/tests/support/leaks.supp'`;

export function newFolder() {
    const folder = mkdtempSync(join(tmpdir(), "panelproof-browser-"));
    chmodSync(folder, 0o755);
    return folder;
}

export class Server {
    constructor(folder, url) {
        Object.assign(this, { folder, url });
    }

    secret(name) {
        return readFileSync(join(this.folder, "data", name), "utf8").trim();
    }

    /** As the admin, past the dashboard. */
    async api(path, body, method = body ? "POST" : "GET") {
        const headers = { Authorization: `Bearer ${this.secret("admin-token")}` };
        const response = await fetch(this.url + path, { method, headers, body: JSON.stringify(body) });
        if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
        return response.json();
    }

    /** A restart takes the same port. */
    async start() {
        const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
        const options = ["serve", "--json", "--data", join(this.folder, "data"), "--listen", listen];
        this.process = spawn(join(BUILD, "panelproof"), options, { stdio: ["ignore", "pipe", "ignore"] });
        this.exit = once(this.process, "exit");
        const [line] = await Promise.race([once(this.process.stdout, "data"), this.exit]);
        this.url = JSON.parse(line).url;
    }

    async stop() {
        this.process.kill();
        return (await this.exit)[0];
    }

    remove() {
        rmSync(this.folder, { recursive: true, force: true });
    }
}

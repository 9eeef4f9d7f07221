// Loads the demo once for all tests, and yields what ends it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD, newFolder, ROOT, Server } from "./server.js";

export default function startDemo() {
    const server = new Server(newFolder());
    const env = { ...process.env, DEMO_FOLDER: server.folder, DEMO_BUILD: BUILD, DEMO_PORT: "0" };
    const demo = (...words) => execFileSync(join(ROOT, "docs/demo/demo.sh"), words, { env, encoding: "utf8" });
    const stop = () => {
        demo("stop");
        server.remove();
    };
    try {
        process.env.DEMO_OUTPUT = demo();
    } catch (error) {
        stop();
        throw error;
    }
    process.env.DEMO_FOLDER = server.folder;
    process.env.DEMO_URL = JSON.parse(readFileSync(join(server.folder, "ready"), "utf8")).url;
    return stop;
}

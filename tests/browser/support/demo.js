// Loads the demo once for all tests, and yields what ends it.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD, newFolder, ROOT, Server } from "./server.js";

// The settings of a station that is in use, with a record in its spool.
function realStation(folder) {
    const record = { format: 1, key: "real", subject: "REAL0001", path: "/v1/steps", body: '{"serial":"REAL0001"}' };
    process.env.REAL_RECORD = join(folder, "waiting/000000000001-real.json");
    mkdirSync(join(folder, "waiting"), { recursive: true });
    writeFileSync(process.env.REAL_RECORD, JSON.stringify(record));
    writeFileSync(join(folder, "station.conf"), "spool = .\n");
    return { PANELPROOF_SPOOL: folder, PANELPROOF_CONFIG: join(folder, "station.conf") };
}

export default function startDemo() {
    const server = new Server(newFolder());
    const station = newFolder();
    const env = {
        ...process.env,
        ...realStation(station),
        DEMO_FOLDER: server.folder,
        DEMO_BUILD: BUILD,
        DEMO_PORT: "0",
    };
    const demo = (...words) => execFileSync(join(ROOT, "docs/demo/demo.sh"), words, { env, encoding: "utf8" });
    const stop = () => {
        demo("stop");
        server.remove();
        rmSync(station, { recursive: true });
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

// Bundles src/ into the folder named by the first argument, with a gzipped copy of each file for the server to send.
import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const { outputFiles } = await build({
    entryPoints: { script: "src/main.tsx", styles: "src/styles/index.css" },
    outdir: process.argv[2],
    bundle: true,
    minify: true,
    target: ["chrome105", "firefox115", "safari16"],
    loader: { ".woff2": "file" },
    assetNames: "font",
    legalComments: "eof",
    write: false,
});

mkdirSync(process.argv[2], { recursive: true });
for (const { path, contents } of outputFiles) {
    writeFileSync(path, contents);
    if (!path.endsWith(".woff2")) writeFileSync(path.replace(/\.\w+$/, "-gzip.gz"), gzipSync(contents, { level: 9 }));
}

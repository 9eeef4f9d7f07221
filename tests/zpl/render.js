// Renders ZPL files as a printer would: render.js FILE DOTS_PER_MM [FILE DOTS_PER_MM...]
// A file's labels become FILE-1.png, FILE-2.png and so on.
const fs = require("node:fs");
globalThis.crypto ??= require("node:crypto").webcrypto; // the renderer needs it, and Node.js 18 has no such global
const { ready } = require("zpl-renderer-js");

async function main(words) {
    const { api } = await ready;
    for (let i = 0; i < words.length; i += 2) {
        const zpl = fs.readFileSync(words[i], "latin1");
        const dotsPerMm = Number(words[i + 1]);
        const mm = (command) => Number(zpl.match(command)[1]) / dotsPerMm;
        const labels = await api.zplToBase64MultipleAsync(zpl, mm(/\^PW(\d+)/), mm(/\^LL(\d+)/), dotsPerMm);
        for (const [n, png] of labels.entries())
            fs.writeFileSync(`${words[i]}-${n + 1}.png`, Buffer.from(png, "base64"));
    }
}

// The renderer's Go runtime would keep the process alive.
main(process.argv.slice(2)).then(() => process.exit(0));

// Builds the playground into `dist/`. With `--serve` it then serves that on localhost.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { context } from "esbuild";

const TARGET = "wasm32-unknown-unknown";

/**
 * The environment in which `cargo` can build for the browser.
 * @returns {NodeJS.ProcessEnv}
 */
function toolchain() {
  const libraries = spawnSync("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (libraries.status === 0 && existsSync(libraries.stdout.toString().trim())) return process.env;
  // Debian's compiler builds the standard library from source.
  if (!["/usr/bin/cargo", "/usr/bin/wasm-ld", "/usr/lib/rustlib/src"].every(existsSync)) {
    console.error(`Rust cannot build for the browser yet. Run \`rustup target add ${TARGET}\`.`);
    process.exit(1);
  }
  return {
    ...process.env,
    PATH: `/usr/bin:${process.env.PATH}`,
    RUSTC_BOOTSTRAP: "1",
    CARGO_UNSTABLE_BUILD_STD: "std,panic_abort",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld",
  };
}

/** @returns {void} */
function buildEngine() {
  const cargo = spawnSync(
    "cargo",
    ["build", "--release", "--target", TARGET, "--target-dir", "target"],
    {
      cwd: "engine",
      env: toolchain(),
      stdio: "inherit",
    },
  );
  if (cargo.status !== 0) process.exit(1);
  mkdirSync("dist", { recursive: true });
  copyFileSync(`engine/target/${TARGET}/release/cky_playground.wasm`, "dist/engine.wasm");
}

const { values: flags } = parseArgs({
  options: {
    serve: { type: "boolean" },
    port: { type: "string" },
    "page-only": { type: "boolean" },
  },
});
process.chdir(import.meta.dirname);
if (!flags["page-only"]) buildEngine();

const page = await context({
  entryPoints: ["src/index.html", "src/icon.svg", "src/style.css", "src/main.ts", "src/worker.ts"],
  loader: { ".html": "copy", ".svg": "copy", ".cky": "text", ".txt": "text" },
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  logLevel: "warning",
});
await page.rebuild();

if (flags.serve) {
  // With no port given, it is the first free one from 8000.
  const port = flags.port === undefined ? undefined : Number(flags.port);
  const server = await page.serve({ servedir: "dist", host: "127.0.0.1", port });
  console.log(`The playground is at http://localhost:${server.port}/`);
} else {
  await page.dispose();
}

// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function lockedPackages(file) {
  return JSON.parse(readFileSync(join(root, file), "utf8")).packages;
}

/** npm writes node_modules/.package-lock.json last, so an install that was cut short has none. */
function isInstalled() {
  try {
    const installed = lockedPackages("node_modules/.package-lock.json");
    return Object.entries(lockedPackages("package-lock.json")).every(
      ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
    );
  } catch {
    return false;
  }
}

if (!isInstalled()) {
  // All output goes to standard error, because `npm pack` prints the name of its file on standard output.
  console.error("Installing the dependencies...");
  // Through a shell, because npm is a batch file on Windows.
  const { status } = spawnSync("npm install --no-save --no-dry-run --include=dev --no-audit --no-fund", {
    cwd: root,
    stdio: ["inherit", process.stderr, "inherit"],
    shell: true,
  });
  if (status !== 0) {
    console.error('Installing failed. Mend the cause above, or delete node_modules and run "npm install".');
    process.exit(status ?? 1);
  }
}

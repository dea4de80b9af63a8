// Writes the licences of everything in one system's package as one text file. `ui/dist` must be built.
//   node scripts/licences.mjs TARGET_TRIPLE OUTPUT_FILE
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { noticesFor } from "./licences/notices.mjs";
import { bundledPackages, linkedCrates, postil } from "./licences/packages.mjs";
import { licencesText } from "./licences/text.mjs";

const [target, output] = process.argv.slice(2);
if (!output) {
  console.error("Usage: node scripts/licences.mjs TARGET_TRIPLE OUTPUT_FILE");
  process.exit(2);
}

try {
  const crates = linkedCrates(target);
  const text = licencesText({
    Postil: [postil()],
    "Data, models and other code": noticesFor(target, crates),
    "The window's JavaScript": bundledPackages(),
    "Rust crates": crates,
  });
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, text);
} catch (error) {
  console.error(`The licences cannot be written. ${error.message}`);
  process.exit(1);
}

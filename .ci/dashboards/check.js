// Writes each dashboard as a TypeScript value of Grafana's types, and lets the compiler judge it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const folder = new URL("../../dashboards/", import.meta.url);
const lines = [
  `import type { Dashboard, Panel } from "@grafana/schema";`,
  // JSON has an enumeration's values where the types have its members.
  "type Json<T> = T extends string ? `${T}` : T extends number ? number : T extends (infer Item)[] ? Json<Item>[] : T extends object ? { [Key in keyof T]: Json<T[Key]> } : T;",
];
const value = (type, json) => lines.push(`export const value${lines.length}: Json<${type}> = ${JSON.stringify(json, null, 1)};`);
const moduleOf = (name) => `import("@grafana/grafana-foundation-sdk/${name.replace("-", "")}")`;

for (const name of readdirSync(folder).filter((file) => file.endsWith(".json"))) {
  const { panels, ...dashboard } = JSON.parse(readFileSync(new URL(name, folder), "utf8"));
  // What an annotation's target holds is the data source's affair.
  value("Dashboard", { ...dashboard, annotations: { list: dashboard.annotations.list.map(({ target, ...annotation }) => annotation) } });
  for (const panel of panels) {
    value("Panel", panel);
    value(`${moduleOf(panel.type)}.Options`, panel.options);
    if (panel.fieldConfig.defaults.custom) value(`${moduleOf(panel.type)}.FieldConfig`, panel.fieldConfig.defaults.custom);
  }
}

writeFileSync("dashboards.generated.ts", lines.join("\n"));
try {
  execFileSync("npx", ["tsc", "--noEmit", "--strict", "--skipLibCheck", "--module", "preserve", "--target", "es2022", "dashboards.generated.ts"], { stdio: "inherit" });
  console.log("The dashboards fit Grafana's schema.");
} finally {
  rmSync("dashboards.generated.ts");
}

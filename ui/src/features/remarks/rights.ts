// The short names by which licences and rights statements are known.

/** Such as "CC BY-SA 4.0" or "RightsStatements InC". Any other address is its own name. */
export function nameOfRights(address: string): string {
  const [, site, kind, name = "", version] =
    /(creativecommons|rightsstatements)\.org\/(\w+)\/([\w+-]+)\/([\d.]+)/.exec(address) ?? [];
  if (site === "rightsstatements") return `RightsStatements ${name}`;
  if (kind === "licenses") return `CC ${name.toUpperCase()} ${version}`;
  if (kind === "publicdomain")
    return `${name === "zero" ? "CC0" : "Public Domain Mark"} ${version}`;
  return address;
}

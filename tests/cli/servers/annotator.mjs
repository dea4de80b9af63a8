// An Annotator store: the Storage API, its token, and its options.
import { serve } from "./serve.mjs";

/** A store on a table with fixed columns keeps only these. */
const FIELDS = /^(uri|text|quote|ranges|tags|user|created|permissions)$/;

export function token(issuedAt = new Date()) {
  const claims = { userId: "reader", issuedAt, ttl: 3600 };
  return `e30.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.signature`;
}

export async function annotatorStore(
  workspace,
  { emulates = false, collection = "annotations", dropsUnknown = false } = {},
) {
  const rows = new Map();
  let made = 0;
  const kept = (json) =>
    Object.fromEntries(Object.entries(json).filter(([key]) => !dropsUnknown || FIELDS.test(key)));
  const store = (id, json) =>
    rows
      .set(id, { json: { ...kept(json), id: Number(id), updated: "2013-10-18T02:30:34.0+0000" } })
      .get(id);
  const server = await serve(workspace, ({ method: sent, path, query, text, headers }) => {
    if (path === "/token") return [200, token()];
    const isForm = headers["content-type"] === "application/x-www-form-urlencoded";
    if (emulates && sent !== "GET" && (sent !== "POST" || !isForm)) return [405, {}];
    const method = headers["x-http-method-override"] ?? sent;
    const given = JSON.parse((isForm ? new URLSearchParams(text).get("json") : text) || "{}");
    if (method !== "GET" && !headers["x-annotator-auth-token"]) return [401, {}];
    if (path === "/api/search") {
      const [offset, limit] = [
        Number(query.get("offset")),
        Math.min(Number(query.get("limit") ?? 20), 200),
      ];
      return [
        200,
        {
          total: rows.size,
          rows: [...rows.values()].slice(offset, offset + limit).map(({ json }) => json),
        },
      ];
    }
    if (path === `/api/${collection}` && method === "POST") return [200, server.add(given).json];
    const id = path.replace(`/api/${collection}/`, "");
    const json = rows.get(id)?.json;
    if (!json || method === "GET") return [json ? 200 : 404, json ?? {}];
    const allowed = json.permissions?.update ?? [];
    if (allowed.length > 0 && !allowed.includes("reader")) return [401, {}];
    return method === "PUT"
      ? [200, store(id, { ...json, ...given }).json]
      : [204, rows.delete(id) && undefined];
  });
  return Object.assign(server, {
    rows,
    root: `${server.url}/api`,
    add: (json) => store(String(++made), json),
    edit: (id, change) => store(id, change(structuredClone(rows.get(id).json))),
  });
}

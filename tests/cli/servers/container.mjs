// A Web Annotation Protocol container, with the departures of each server in docs/sync.md.
import { randomUUID } from "node:crypto";
import { hash, serve } from "./serve.mjs";

const TERMS =
  /^(@context|id|type|body|target|creator|created|modified|motivation|canonical|via|\w+:\w+)$/;

export const CONTAINERS = {
  "the protocol itself": {},
  Elucidate: {
    etag: (tag) => `W/"${tag}"`,
    match: (tag) => tag,
    stale: 304,
    needsSlash: true,
    gone: 410,
    dropsTerms: true,
    emptyKey: "as:items",
  },
  AnnoRepo: {
    version: ({ id }) => hash(id),
    bareItems: true,
    authorization: "Bearer secret",
    token: "secret",
  },
  explicates: {
    version: () => randomUUID(),
    ignoresMatch: true,
    ownTimes: true,
    linksFirst: true,
    emptyPage: 404,
  },
  "simple-annotation-server": {
    relative: true,
    ignoresMatch: true,
    linksFirst: true,
    authorization: `Basic ${btoa("reader:pw")}`,
    token: "reader:pw",
  },
  MangoServer: { etag: (tag) => tag, match: (tag) => tag, updated: 202, firstLacksNext: true },
  "Miiify 1": { match: (tag) => tag, refuses: { POST: ["id", "created"], PUT: ["modified"] } },
  "anno-common": { updated: 201, noEmptyFirst: true },
  "a server that lists only IRIs": { onlyIris: true },
};

export async function container(workspace, quirks = {}, pageSize = 2) {
  const [rows, deleted] = [new Map(), new Set()];
  const quoted = (tag) => `"${tag}"`;
  const { etag = quoted, match = quoted, version = hash } = quirks;
  const tagged = (status, { json }, more) => [status, json, { etag: etag(version(json)), ...more }];

  function store(id, given) {
    const kept = Object.entries(given).filter(([key]) => !quirks.dropsTerms || TERMS.test(key));
    const times = quirks.ownTimes && {
      created: "2001-01-01T00:00:00Z",
      modified: new Date().toISOString(),
    };
    return rows.set(id, { json: { ...Object.fromEntries(kept), ...times, id } }).get(id);
  }

  function page(number) {
    const listed = ({ json }) =>
      quirks.onlyIris
        ? json.id
        : { ...json, ...(quirks.bareItems && { "@context": undefined, via: undefined }) };
    const items = [...rows.values()].slice(number * pageSize, (number + 1) * pageSize).map(listed);
    const next =
      rows.size > (number + 1) * pageSize ? `${server.root}?page=${number + 1}` : undefined;
    return {
      id: `${server.root}?page=${number}`,
      type: "AnnotationPage",
      [(!items.length && quirks.emptyKey) || "items"]: items,
      next,
    };
  }

  function listing(query) {
    if (query.has("page"))
      return rows.size === 0 && quirks.emptyPage
        ? [quirks.emptyPage, {}]
        : [200, page(Number(query.get("page")))];
    const embedded = { ...page(0), ...(quirks.firstLacksNext && { next: undefined }) };
    const first =
      quirks.noEmptyFirst && rows.size === 0
        ? undefined
        : quirks.linksFirst
          ? embedded.id
          : embedded;
    return [
      200,
      {
        id: server.root,
        type: ["BasicContainer", "AnnotationCollection"],
        total: rows.size,
        first,
      },
    ];
  }

  const server = await serve(workspace, ({ method, path, query, text, headers }) => {
    if (quirks.authorization && headers.authorization !== quirks.authorization) return [401, {}];
    if (quirks.readOnly && method !== "GET") return [405, {}];
    const given = text ? JSON.parse(text) : {};
    if (quirks.refuses?.[method]?.some((key) => key in given))
      return [400, { message: "The server sets that." }];
    if (path === "/notes/" || (path === "/notes" && !quirks.needsSlash)) {
      if (method === "GET") return listing(query);
      if (method === "DELETE") return [204, rows.clear()];
      const id = server.root + (headers.slug ?? randomUUID());
      if (rows.has(id) || deleted.has(id)) return [409, {}];
      return tagged(201, store(id, given), {
        location: quirks.relative ? new URL(id).pathname : id,
      });
    }
    const id = server.url + path;
    const row = rows.get(id);
    if (!row) return [(deleted.has(id) && quirks.gone) || 404, {}];
    if (method === "GET")
      return headers["if-none-match"] === etag(version(row.json)) ? [304] : tagged(200, row);
    if (!quirks.ignoresMatch && headers["if-match"] !== match(version(row.json)))
      return [quirks.stale ?? 412];
    if (method === "PUT") return tagged(quirks.updated ?? 200, store(id, given));
    deleted.add(id);
    return [204, rows.delete(id) && undefined];
  });
  return Object.assign(server, {
    rows,
    root: `${server.url}/notes/`,
    add: (json) => store(server.root + randomUUID(), json),
    edit: (id, change) => store(id, change(structuredClone(rows.get(id).json))),
  });
}

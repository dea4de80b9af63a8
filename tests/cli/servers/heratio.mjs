// Heratio as docs/sync.md describes it, awkward parts included.
import { randomUUID } from "node:crypto";
import { scan } from "../../support/pictures.mjs";
import { hash, serve } from "./serve.mjs";

const account = { email: "reader@example.org", password: "reading room", code: "123456" };
const CONFORMS = {
  GeoSelector: "urn:wkt",
  TimeSelector: "urn:time",
  MediaFragmentSelector: "urn:frags",
};

/** What PHP and MySQL do to JSON: strings trimmed, empty ones null, `{}` a list, keys reordered. */
function mangled(value) {
  if (typeof value === "string") return value.trim() || null;
  if (!value || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(mangled);
  const members = Object.entries(value).sort(([a], [b]) => a.length - b.length);
  return members.length
    ? Object.fromEntries(members.map(([key, part]) => [key, mangled(part)]))
    : [];
}

function filedUnder({ target }) {
  const named = (one) => [one, one?.id, one?.source].find((name) => typeof name === "string");
  return (
    named(target) ??
    Object.values(target ?? {})
      .map(named)
      .find(Boolean)
  );
}

function asRead(stored) {
  const json = structuredClone(stored);
  const svg = json.maeData?.target?.svg;
  if (svg) {
    const all = [json.target.selector ?? []].flat();
    if (!all.some(({ type }) => type === "SvgSelector"))
      all.push({ type: "SvgSelector", value: svg });
    const source = json.target.source ?? filedUnder(json);
    json.target = { source, selector: all.length > 1 ? all : all[0] };
  }
  const { selector } = json.target;
  if (selector?.type in CONFORMS) selector.conformsTo ??= CONFORMS[selector.type];
  return json;
}

const form = (...names) => {
  // The first field reports when it can be typed in.
  const ready = `autofocus onfocus="fetch('/ready/'+this.name)"`;
  const field = (name, index) =>
    `<p><label>${name} <input name="${name}" ${index ? "" : ready}></label>`;
  const inputs = names.map(field).join("");
  return `<!doctype html><title>Sign in</title><form method="post">${inputs}<button>Sign in</button></form>`;
};

/** With a `master` size, each page's picture has an image service, as on a real site. */
export async function heratio(workspace, pages = 3, master) {
  const [rows, sessions] = [new Map(), new Map()];
  const open = (session) => {
    const name = randomUUID();
    sessions.set(name, session);
    return `archive_session=${name}`;
  };
  const redirect = (location, session) => [
    302,
    "",
    { location, "set-cookie": `${open(session)}; Path=/; HttpOnly` },
  ];
  const mayRead = (row, user) => row.visibility === "public" || (user && row.owner === user);
  const visible = (canvas, user) =>
    [...rows.values()]
      .filter((row) => filedUnder(row.json) === canvas && mayRead(row, user))
      .map(({ json }) => asRead(json));
  const tagged = (status, row, json = row.json) => [
    status,
    json,
    { etag: `"${hash(row.json)}"`, location: row.json.id },
  ];

  function signInPages({ method, path, text }, session) {
    const given = Object.fromEntries(new URLSearchParams(text));
    if (path.startsWith("/ready/")) return [204];
    if (path === "/login" && method === "GET")
      return [200, form("email", "password"), redirect("", {})[2]];
    if (path === "/login")
      return given.password === account.password
        ? redirect("/code", { pending: true })
        : redirect("/login", {});
    if (path === "/code" && session?.pending && given.code === account.code)
      return redirect("/", { user: "reader" });
    if (session?.pending)
      return path === "/code" ? [200, form("code")] : [302, "", { location: "/code" }];
    return path === "/" || path === "/deeds"
      ? [200, "<!doctype html><title>Archive</title>"]
      : undefined;
  }

  function annotations({ method, path, query, text, headers }, user) {
    if (path.endsWith("/search")) {
      const resources = visible(query.get("targetId"), user);
      return [
        200,
        {
          total: resources.length,
          resources,
          ...(resources.length && { first: { items: resources } }),
        },
      ];
    }
    if (method === "GET" && path === "/api/annotations") return [405, {}];
    if (method !== "GET" && !user) return [401, { error: "Sign in first." }];
    if (method === "POST")
      return tagged(201, site.add(JSON.parse(text), user, query.get("visibility") ?? "private"));
    const row = rows.get(site.url + path);
    if (!row || (method === "GET" && !mayRead(row, user))) return [404, { error: "Not found" }];
    if (method === "GET") return tagged(200, row, asRead(row.json));
    if (row.owner !== user) return [403, { error: "It is someone else's." }];
    const currentEtag = `"${hash(row.json)}"`;
    if ((headers["if-match"] ?? currentEtag) !== currentEtag) return [412, { currentEtag }];
    if (method === "DELETE") return [200, { deleted: rows.delete(row.json.id) }];
    site.edit(row.json.id, () => JSON.parse(text));
    return tagged(200, row);
  }

  function manifest(user) {
    const items = Array.from({ length: pages }, (_, index) => {
      const id = site.canvas(index + 1);
      const service = [{ "@id": `${site.url}/iiif/2/uploads_SL_deeds_SL_${index + 1}.tif` }];
      const body = {
        id: `${site.url}/served.png`,
        type: "Image",
        ...(master && { ...master, service }),
      };
      const painting = {
        type: "AnnotationPage",
        items: [{ motivation: "painting", body, target: id }],
      };
      const notes = { type: "AnnotationPage", items: visible(id, user) };
      const label = { none: [`Folio ${index + 1}`] };
      return {
        id,
        type: "Canvas",
        label,
        width: 1200,
        height: 900,
        items: [painting],
        annotations: [notes],
      };
    });
    return [200, { id: site.manifest, type: "Manifest", label: { none: ["Deeds"] }, items }];
  }

  workspace.write("served.png", scan());
  const site = await serve(workspace, (request) => {
    const session = sessions.get(/archive_session=([\w-]+)/.exec(request.headers.cookie)?.[1]);
    const page = signInPages(request, session);
    if (page || request.path === "/iiif-manifest/deeds") return page ?? manifest(session?.user);
    return request.path.startsWith("/api/annotations")
      ? annotations(request, session?.user)
      : undefined;
  });
  return Object.assign(site, {
    account,
    rows,
    manifest: `${site.url}/iiif-manifest/deeds`,
    canvas: (n) => `${site.url}/iiif-manifest/deeds/canvas/${n}`,
    /** The name under which the viewer on the record's own page files annotations. */
    picture: (n) => `${site.url}/uploads/deeds/${n}.tif/canvas/1`,
    signIn: (user = "reader") => open({ user }),
    expire: () => sessions.clear(),
    add(json, owner = "reader", visibility = "public") {
      const id = `${site.url}/api/annotations/${randomUUID()}`;
      return rows.set(id, { json: { ...mangled(json), id }, owner, visibility }).get(id);
    },
    edit(id, change) {
      const row = rows.get(id);
      row.json = { ...mangled(change(structuredClone(row.json))), id };
    },
  });
}

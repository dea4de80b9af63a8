// What the imitated annotation servers share.
import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { serveFolder } from "../../support/servers.mjs";

export const hash = (value) => createHash("sha1").update(JSON.stringify(value)).digest("hex");

/**
 * `answer` returns `[status, body, headers]`, or nothing to serve the workspace's files.
 * `server.fault(request)` may return such an answer instead, or "lose" to act and not answer.
 */
export async function serve(workspace, answer) {
  const server = { log: [], delay: 0, fault: () => undefined };
  const listening = await serveFolder(workspace, async (incoming, response) => {
    const { pathname: path, searchParams: query } = new URL(incoming.url, server.url);
    const text = String(await buffer(incoming));
    const request = { method: incoming.method, headers: incoming.headers, path, query, text };
    if (server.delay) await setTimeout(server.delay);
    const fault = server.fault(request);
    const [status, body, headers] = (Array.isArray(fault) ? fault : answer(request)) ?? [];
    server.log.push({ ...request, status });
    if (fault === "lose") return response.destroy();
    if (!status) return false;
    const isPage = typeof body === "string";
    response.writeHead(status, {
      "content-type": isPage ? "text/html" : "application/json",
      ...headers,
    });
    return response.end(isPage ? body : JSON.stringify(body));
  });
  /** The requests that changed something. */
  server.writes = () => server.log.filter(({ method, status }) => method !== "GET" && status < 300);
  return Object.assign(server, listening);
}

// The save queue's order, and what it does with writes that fail.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import type { ErrorCode } from "../kit/api/bindings";
import { SaveQueue } from "./saveQueue";

let queue: SaveQueue;
/** The names of the writes that were attempted, and of those that landed. */
let attempts: string[];
let disk: string[];
/** By name, how a write fails for now. */
let faults: Map<string, ErrorCode>;

function write(name: string) {
  async function run() {
    attempts.push(name);
    const code = faults.get(name);
    if (code) throw { code, message: `${name} failed` };
    disk.push(name);
  }
  return { run, draft: { text: name, base: "" }, onDiscard: vi.fn() };
}

async function fail(name: string, code: ErrorCode) {
  const failing = write(name);
  faults.set(name, code);
  queue.saveSoon(name, failing);
  expect(await queue.flush()).toBe(false);
  return failing;
}

beforeEach(() => {
  vi.useFakeTimers();
  [queue, attempts, disk, faults] = [new SaveQueue(), [], [], new Map()];
});
afterEach(() => vi.useRealTimers());

test("writes and commands land in the order they were made", async () => {
  queue.saveSoon("note", write("typed"));
  queue.saveNow("shape", write("moved"));
  const command = queue.run(write("deleted").run);
  expect(queue.status).toBe("saving");
  await command;
  expect([disk, queue.status]).toEqual([["typed", "moved", "deleted"], "saved"]);
});

test("steady typing is saved as it grows, and only its newest text is written", async () => {
  for (const text of ["a", "ab", "abc", "abcd"]) {
    queue.saveSoon("note", write(text));
    await vi.advanceTimersByTimeAsync(150);
  }
  expect([disk, queue.draft("note")?.text]).toEqual([["abc"], "abcd"]);
  await vi.runAllTimersAsync();
  expect([disk, queue.draft("note")]).toEqual([["abc", "abcd"], undefined]);
});

test("undo does not run past a failed save, and runs once that is discarded", async () => {
  await fail("note", "notFound");
  await expect(queue.runIfAllSaved(write("undo").run)).rejects.toThrow(/until every change/);
  expect(disk).toEqual([]);
  queue.discard(["note"]);
  await queue.runIfAllSaved(write("undo").run);
  expect(disk).toEqual(["undo"]);
});

test("undo does not run past a save that fails just ahead of it", async () => {
  faults.set("typed", "storage");
  queue.saveSoon("note", write("typed"));
  await expect(queue.runIfAllSaved(write("undo").run)).rejects.toThrow();
  expect(attempts).toEqual(["typed"]);
});

test("a permanent failure is set aside, and later saves land without it", async () => {
  await fail("doomed", "notFound");
  queue.saveNow("later", write("later"));
  await queue.flush();
  expect([attempts, disk]).toEqual([["doomed", "later"], ["later"]]);
  expect(queue.failures).toMatchObject([{ key: "doomed", draft: { text: "doomed" } }]);
});

test("a permanent failure is tried again on request, or when its text changes", async () => {
  await fail("first", "invalid");
  await fail("second", "invalid");
  faults.clear();
  expect(await queue.retry(["first"])).toBe(false);
  queue.saveSoon("second", write("corrected"));
  expect(await queue.flush()).toBe(true);
  expect(disk).toEqual(["first", "corrected"]);
});

test("a failure of the disk is tried again with the next save", async () => {
  await fail("note", "storage");
  faults.clear();
  queue.saveSoon("later", write("later"));
  expect(await queue.flush()).toBe(true);
  expect([disk, queue.status]).toEqual([["note", "later"], "saved"]);
});

test("discarding one write keeps those that failed otherwise, and those not tried yet", async () => {
  const [doomed, delayed] = [await fail("doomed", "notFound"), await fail("delayed", "storage")];
  queue.saveSoon("typing", write("typing"));
  queue.discard(["doomed"]);
  faults.clear();
  expect(await queue.flush()).toBe(true);
  expect(disk).toEqual(["delayed", "typing"]);
  expect(doomed.onDiscard).toHaveBeenCalledOnce();
  expect(delayed.onDiscard).not.toHaveBeenCalled();
});

test("a write that is discarded during a flush is neither run nor reported", async () => {
  async function run() {
    queue.discard(["running", "next"]);
    throw new Error("too late");
  }
  queue.saveSoon("running", { run });
  queue.saveSoon("next", write("next"));
  expect(await queue.flush()).toBe(true);
  expect(attempts).toEqual([]);
});

test("a command's failure goes to its caller, and stops nothing", async () => {
  faults.set("delete", "notFound");
  await expect(queue.run(write("delete").run)).rejects.toMatchObject({ code: "notFound" });
  expect(queue.status).toBe("saved");
});

test("closing takes in the fields that are still open", async () => {
  queue.beforeClosing(() => queue.saveNow("tag", write("unentered")));
  queue.beforeClosing(() => queue.saveNow("link", write("gone")))();
  expect(await queue.flushForClosing()).toBe(true);
  expect(disk).toEqual(["unentered"]);
});

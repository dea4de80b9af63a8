// What becomes of a change that cannot be saved as it was made.
import { renameSync } from "node:fs";
import { test } from "node:test";
import { scan } from "../support/pictures.mjs";
import { ROWS, UNSAVED_AT_REST, Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";

const UNSAVED = ".banner[role=alert]";

/** A project with these notes, on a drive that can be taken away to hold the window's saves back. */
async function openOnDrive(t, ...notes) {
  const workspace = new Workspace(t);
  let folder = "drive";
  workspace.project = workspace.path("drive/work.postil");
  const [path, ids] = [workspace.write("scan.png", scan()), []];
  workspace.write("drive/label.txt", "");
  for (const note of notes) ids.push(await workspace.postil("annotate", path, "--text", note));
  const window = await Window.open(workspace);

  function moveDrive(to) {
    renameSync(workspace.path(folder), workspace.path((folder = to)));
    workspace.project = workspace.path(`${to}/work.postil`);
  }
  /** Adds to a note with the drive away, which leaves the text waiting in the window. */
  async function typeUnsaved(note, more) {
    await window.click(note, ROWS);
    await window.sees("footer", /^(Saved|Not saved)/);
    moveDrive("away");
    await window.press("Enter", "End");
    await window.type(more);
    await window.sees(`${UNSAVED} textarea`, new RegExp(`^${note}${more}$`, "m"));
  }
  async function reconnectAndRetry() {
    await window.counts(UNSAVED_AT_REST, 1);
    moveDrive("drive");
    await window.click("Try again");
  }
  return { workspace, window, ids, typeUnsaved, reconnectAndRetry };
}

test("a save that fails for good stops undo, and is discarded without the others", async (t) => {
  const { workspace, window, ids, typeUnsaved, reconnectAndRetry } = await openOnDrive(
    t,
    "doomed",
    "other",
  );
  await typeUnsaved("doomed", " words");
  await workspace.postil("delete", ids[0]);
  await reconnectAndRetry();
  await window.sees(UNSAVED, /in the trash/);

  await window.press("Ctrl+z");
  await window.sees(".notice", /Undo and redo wait until every change is saved/);
  await workspace.stores([["other"]]);

  await window.press("n");
  await window.type("later");
  await workspace.stores([["other"], ["later"]]);

  await typeUnsaved("other", " words");
  await window.counts(UNSAVED, 2);
  await window.keepScreenshot("two unsaved changes");
  await window.click("Discard it");
  await window.sees(`${UNSAVED} textarea`, /^other words$/);
  await reconnectAndRetry();
  await window.sees("footer", /^Saved/);
  await workspace.stores([["other words"], ["later"]]);
});

test("a note that was changed elsewhere while it was typed waits for the person's choice", async (t) => {
  const notes = ["one", "two", "three"];
  const { workspace, window, ids, typeUnsaved, reconnectAndRetry } = await openOnDrive(t, ...notes);
  const expected = notes.map((note) => [note]);
  for (const [index, choice, kept] of [
    [0, "Keep mine", ["one of mine"]],
    [1, "Take theirs", ["theirs"]],
    [2, "Keep both", ["theirs", "three of mine"]],
  ]) {
    await typeUnsaved(notes[index], " of mine");
    await workspace.postil("edit", ids[index], "--text", "theirs");
    await reconnectAndRetry();
    await window.sees(`${UNSAVED} textarea`, new RegExp(`^${notes[index]} of mine\\ntheirs$`));
    await workspace.stores(expected.with(index, ["theirs"]));
    await window.keepScreenshot("a note in conflict");

    await window.click(choice);
    await window.sees("footer", /^Saved/);
    await window.sees("aside textarea", new RegExp(`^${kept.join("\\n")}$`));
    expected[index] = kept;
    await workspace.stores(expected);
  }
});

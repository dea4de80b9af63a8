// Whose page is this? Files that are edited, replaced, copied and moved, and ids that repeat.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { test } from "node:test";
import { assertQuarters, quarters } from "../support/quarters.mjs";
import { asPrinted, run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";

const TURNED_RIGHT = ["blue", "red", "yellow", "green"];
const ffmpeg = (...args) => run("ffmpeg", ["-v", "error", "-y", ...args]);
const boxes = async (cli) => (await cli.exported()).map(({ target }) => target.selector.value);

/** A JPEG with one more segment after its first marker. */
function withSegment(jpeg, marker, content) {
  const header = Buffer.from([0xff, marker, 0, content.length + 2]);
  return Buffer.concat([jpeg.subarray(0, 2), header, content, jpeg.subarray(2)]);
}

test("a picture whose metadata is edited keeps its canvas, IRI and annotations", async (t) => {
  const cli = new Command(t);
  const source = cli.write("source.png", quarters(400, 600));
  const edits = {
    "a.jpg": (file) =>
      cli.write("a.jpg", withSegment(readFileSync(file), 0xfe, Buffer.from("A title"))),
    "b.tif": (file) => run("tiffset", ["-s", "270", "A title", file]),
    "c.tif": (file) => run("vips", ["copy", source, `${file}[compression=lzw]`]),
    "d.png": (file) => run("vips", ["copy", source, `${file}[compression=1,interlace]`]),
    "e.webp": (file) => run("vips", ["copy", source, `${file}[lossless,effort=0]`]),
  };
  for (const [name, edit] of Object.entries(edits)) {
    cli.startAfresh();
    const file = cli.path(name);
    await run("vips", ["copy", source, name === "e.webp" ? `${file}[lossless]` : file]);
    const id = await cli.postil("annotate", file, "--xywh", "20,20,100,100");
    const [[before], bytes] = [await cli.canvases(), readFileSync(file)];
    await edit(file);
    assert.notDeepEqual(readFileSync(file), bytes);
    assertQuarters(await cli.cropped(id), "red");
    await cli.postil("annotate", file, "--text", "two");
    assert.deepEqual(await cli.canvases(), [{ ...before, annotations: 2 }], name);
  }
});

test("an edited file takes a colleague's annotations, and is known after a move", async (t) => {
  const cli = new Command(t);
  const file = cli.path("room/p.jpg");
  await run("vips", ["copy", cli.write("room/source.png", quarters(40, 60)), file]);
  await cli.postil("add", file);
  const [own, [{ id }]] = [cli.project, await cli.canvases()];
  const edited = cli.write("home/p.jpg", withSegment(readFileSync(file), 0xfe, Buffer.from("A")));
  rmSync(file);
  cli.startAfresh();
  await cli.postil("annotate", edited, "--text", "theirs");
  await cli.postil("export", "-o", cli.path("theirs.json"));
  cli.project = own;
  await cli.postil("relink", cli.path("home"));
  await cli.postil("import", cli.path("theirs.json"));
  assert.deepEqual([await cli.pages(), (await cli.canvases())[0].id], [["p.jpg ready 1"], id]);
});

test("a recording whose tags are edited keeps its canvas, and other sound does not", async (t) => {
  const cli = new Command(t);
  for (const ending of ["mp3", "flac", "wav", "ogg", "m4a"]) {
    cli.startAfresh();
    const [file, tagged] = [cli.path(`talk.${ending}`), cli.path(`tagged.${ending}`)];
    await ffmpeg("-f", "lavfi", "-i", "sine=440:d=1", file);
    await cli.postil("annotate", file, "--time", "0,0.5");
    await ffmpeg("-i", file, "-c", "copy", "-metadata", "title=An interview", tagged);
    renameSync(tagged, file);
    assert.deepEqual(await cli.pages(), [`talk.${ending} ready 1`]);
    await ffmpeg("-f", "lavfi", "-i", "sine=880:d=1", file);
    await cli.refuses(/has changed/, "waveform", file);
  }
});

test("a turned picture is refused until it is attached, which turns its shapes and can be undone", async (t) => {
  const cli = new Command(t);
  const file = cli.write("p.png", quarters(400, 600));
  const id = await cli.postil("annotate", file, "--xywh", "20,30,100,50");
  const deleted = await cli.postil("annotate", file, "--xywh", "300,500,50,50");
  await cli.postil("delete", deleted);
  const [{ id: iri }] = await cli.canvases();
  cli.write("p.png", quarters(1200, 800, TURNED_RIGHT));
  await cli.refuses(/has changed/, "crop", id, "-o", cli.path("out.png"));
  await cli.refuses(/has changed/, "render", file, "-o", cli.path("out.png"));
  await cli.refuses(/has changed/, "publish", cli.path("site"), "--base-url", "http://127.0.0.1");
  assert.match(await cli.remarks("export", "--format", "html"), /without its picture.*has changed/);

  assert.match(await cli.remarks("attach", iri, file), /turned with the picture/);
  const [page, ...others] = await cli.canvases();
  assert.deepEqual([page.id, page.state, page.width, others], [iri, "ready", 1200, []]);
  assert.deepEqual(await boxes(cli), ["xywh=1040,40,100,200"]);
  await cli.postil("undo");
  assert.deepEqual(
    [await cli.pages(), await boxes(cli)],
    [["p.png changed 1"], ["xywh=20,30,100,50"]],
  );
  await cli.postil("redo");
  await cli.postil("restore", deleted);
  assertQuarters(await cli.cropped(id), "red");
  assertQuarters(await cli.cropped(deleted), "yellow");
});

test("a picture that only its metadata turns has changed too", async (t) => {
  const cli = new Command(t);
  const file = cli.path("p.jpg");
  await run("vips", ["copy", cli.write("source.png", quarters(400, 600)), `${file}[strip]`]);
  const id = await cli.postil("annotate", file, "--xywh", "20,30,100,50");
  const upsideDown = Buffer.from(
    "4578696600004d4d002a00000008000101120003000000010003000000000000",
    "hex",
  );
  cli.write("p.jpg", withSegment(readFileSync(file), 0xe1, upsideDown));
  assert.deepEqual(await cli.pages(), ["p.jpg changed 1"]);
  await cli.postil("attach", file, file);
  assertQuarters(await cli.cropped(id), "red");
});

test("both versions are kept when a changed file is added, and can be joined later", async (t) => {
  const cli = new Command(t);
  const file = cli.write("p.png", quarters(400, 600));
  const old = await cli.postil("annotate", file, "--xywh", "20,30,100,50");
  const [{ id }] = await cli.canvases();
  cli.write("p.png", quarters(600, 400, TURNED_RIGHT));
  assert.ok(
    (await cli.remarks("annotate", file, "--xywh", "10,10,50,50")).includes(
      `postil attach '${id}'`,
    ),
  );
  assert.deepEqual(await cli.pages(), ["p.png changed 1", "p.png ready 1"]);
  await cli.postil("attach", id, file);
  assert.deepEqual(await cli.pages(), ["p.png ready 2"]);
  assert.deepEqual(await boxes(cli), ["xywh=520,20,50,100", "xywh=10,10,50,50"]);
  assertQuarters(await cli.cropped(old), "red");
  await cli.postil("undo");
  assert.deepEqual(await cli.pages(), ["p.png changed 1", "p.png ready 1"]);
});

test("a missing file is replaced by another picture with a warning, and a page without work by adding", async (t) => {
  const cli = new Command(t);
  const [file, other] = [
    cli.write("box/p.png", quarters(40, 60)),
    cli.write("other.png", quarters(90, 30)),
  ];
  await cli.postil("annotate", file, "--xywh", "2,3,10,5");
  await cli.refuses(/has content of its own/, "attach", file, other);
  rmSync(file);
  assert.match(await cli.remarks("attach", file, other), /cannot tell that it is the same picture/);
  assert.deepEqual([await cli.pages(), await boxes(cli)], [["p.png ready 1"], ["xywh=2,3,10,5"]]);
  await cli.postil("add", cli.write("box/q.png", quarters(10, 10)));
  await cli.postil("add", cli.write("box/q.png", quarters(20, 10)));
  assert.deepEqual(await cli.pages(), ["p.png ready 1", "q.png ready 0"]);
});

test("a text with a line added keeps its canvas, and its passages move", async (t) => {
  const cli = new Command(t);
  const file = cli.write("letter.txt", "The meadow by the mill.\n");
  await cli.postil("annotate", file, "--quote", "meadow");
  cli.write("letter.txt", "Dear son,\nThe meadow by the mill.\n");
  await cli.postil("annotate", file, "--quote", "mill");
  assert.deepEqual(await cli.pages(), ["letter.txt ready 2"]);
  assert.deepEqual(
    (await cli.exported()).map(({ target }) => target.selector[1].start),
    [14, 28],
  );
  cli.write("letter.txt", "Another letter altogether.\n");
  assert.deepEqual(await cli.pages(), ["letter.txt changed 2"]);
});

test("identical pages keep their own notes, also after moves, and a volume that is away keeps its own", async (t) => {
  const cli = new Command(t);
  const blank = quarters(20, 30, Array(4).fill("white"));
  for (const n of [1, 2, 3, 4]) cli.write(`book/p${n}.png`, n % 2 ? quarters(20, 30 + n) : blank);
  await cli.postil("add", cli.path("book"));
  await cli.postil("annotate", cli.path("book/p4.png"), "--text", "blank");
  const book = (state) => [1, 2, 3, 4].map((n) => `p${n}.png ${state} ${Number(n === 4)}`);
  const holdsNote = async () => (await cli.canvases()).find((page) => page.annotations > 0).path;
  await cli.postil("add", cli.path("book"));
  assert.deepEqual(await cli.pages(), book("ready"));
  for (const [from, to, command] of [
    ["book", "moved", "add"],
    ["moved", "again", "relink"],
  ]) {
    renameSync(cli.path(from), cli.path(to));
    await cli.postil(command, cli.path(to));
    assert.deepEqual(
      [await cli.pages(), await holdsNote()],
      [book("ready"), asPrinted(cli.path(`${to}/p4.png`))],
    );
  }
  mkdirSync(cli.path("volume"));
  copyFileSync(cli.path("again/p4.png"), cli.path("volume/p4.png"));
  cli.write("volume/p5.png", quarters(50, 50));
  renameSync(cli.path("again"), cli.path("unplugged"));
  await cli.postil("add", cli.path("volume"));
  assert.deepEqual(await cli.pages(), [...book("missing"), "p4.png ready 0", "p5.png ready 0"]);
});

test("ids that start again in each file stay distinct, and an edited file still updates its own", async (t) => {
  const cli = new Command(t);
  const note = (page, box, value) => ({
    id: "http://example.org/anno/1",
    type: "Annotation",
    body: { type: "TextualBody", value },
    target: `http://example.org/${page}#xywh=${box}`,
  });
  const files = [
    cli.write("1.json", note("p1", "1,1,5,5", "one")),
    cli.write("2.json", note("p2", "1,1,5,5", "two")),
    cli.write("3.json", note("p1", "9,9,5,5", "three")),
  ];
  assert.match(await cli.remarks("import", ...files), /ids are those of other annotations/);
  assert.equal((await cli.json("import", ...files)).unchanged, 3);
  await cli.postil("import", cli.write("2.json", note("p2", "2,2,5,5", "two, corrected")));
  assert.deepEqual(await cli.texts(), [["one"], ["two, corrected"], ["three"]]);
  assert.equal(new Set((await cli.exported()).map(({ id }) => id)).size, 3);
});

test("a corrected cue replaces the old one, and a translation stands beside it", async (t) => {
  const cli = new Command(t);
  await ffmpeg("-f", "lavfi", "-i", "sine=440:d=9", cli.path("talk.flac"));
  const importing = (name, ...cues) => {
    const text = cues.map(
      ([start, words]) => `00:0${start} --> 00:0${Number(start) + 1}\n${words}\n`,
    );
    return cli.json(
      "import",
      cli.write(name, `WEBVTT\n\n${text.join("")}`),
      "--onto",
      cli.path("talk.flac"),
    );
  };
  await importing(
    "en.vtt",
    ["1", "We lived by the mil"],
    ["3", "It was cold"],
    ["5", "Then we left"],
  );
  await importing("de.vtt", ["1", "Wir wohnten an der Mühle"], ["3", "Es war kalt"]);
  const corrected = [
    ["1", "We lived by the mill"],
    ["3.5", "It was cold"],
    ["5", "Later they went away"],
  ];
  assert.equal((await importing("en.vtt", ...corrected)).updated, 3);
  assert.equal((await importing("en-final.vtt", ...corrected)).unchanged, 3);
  assert.deepEqual((await cli.texts()).flat(), [
    ...corrected.map(([, words]) => words),
    "Wir wohnten an der Mühle",
    "Es war kalt",
  ]);
});

// Speakers and their words: subtitles, transcripts, and the files of ELAN, Praat, OHMS and Whisper.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { JSDOM } from "jsdom";
import { python, readWordFile } from "../support/archive.mjs";
import { ffmpeg } from "../support/recordings.mjs";
import { corpus, withCorpus } from "../support/workspace.mjs";
import { assertMeetsW3c, Command } from "./command.mjs";
import { container } from "./servers/container.mjs";

async function withRecording(t) {
  const cli = new Command(t);
  const film = cli.path("talk.mp4");
  await ffmpeg("-f", "lavfi", "-i", "color=s=64x48:r=1:d=60", film);
  const say = (time, speaker, words, ...more) =>
    cli.postil(
      ...["annotate", film, "--time", time, "--transcription", words],
      ...["--field", `Speaker=${speaker}`, ...more],
    );
  return { cli, film, say };
}

async function written(cli, format, ...options) {
  await cli.postil("export", "--format", format, "-o", cli.path(`out.${format}`), ...options);
  return cli.path(`out.${format}`);
}

/** As pympi-ling reads it: each tier's speaker, parent and constraint, and its times and words. */
const readElan = (path) =>
  python(
    `import pympi
eaf = pympi.Elan.Eaf(args[0], suppress_version_warning=True)
def place(tier, id):
    aligned, referring = eaf.tiers[tier][:2]
    if id in aligned: return [eaf.timeslots[slot] for slot in aligned[id][:2]] + [aligned[id][2] or ""]
    parent, words, previous = referring[id][:3]
    return [place(eaf.annotations[parent], parent), previous and referring[previous][1], words or ""]
result = {name: [facts.get("PARTICIPANT") or None, facts.get("PARENT_REF"),
    eaf.linguistic_types[facts["LINGUISTIC_TYPE_REF"]].get("CONSTRAINTS"),
    sorted((place(name, id) for id in [*aligned, *(id for id in referring if referring[id][1])]), key=str)]
    for name, (aligned, referring, facts, _) in eaf.tiers.items() if aligned or referring}`,
    path,
  );

/** As praatio reads it: each tier's name and entries. */
const readPraat = (path) =>
  python(
    `from praatio import textgrid
# In the long form, praatio 6.2 leaves the quotation marks of points doubled.
doubled = b"points: size" in open(args[0], "rb").read()
entry = lambda *own: [own[0], own[1].replace('""', '"')] if doubled and len(own) == 2 else own
result = [[tier.name, [entry(*one) for one in tier.entries]] for tier in textgrid.openTextgrid(args[0], False).tiers]`,
    path,
  );

const passagesIn = async (cli) =>
  (await cli.annotations()).map(({ target, bodies }) => ({
    ...target.selector.geometry,
    words: bodies.find(({ purpose }) => purpose === "transcribing")?.value,
    notes: bodies.filter(({ purpose }) => purpose === "commenting").map(({ value }) => value),
    ...Object.fromEntries(bodies.flatMap((one) => (one.label ? [[one.label, one.value]] : []))),
  }));

test("subtitles and transcripts hold what was said, and notes only when asked", async (t) => {
  const { cli, film, say } = await withRecording(t);
  await cli.postil("annotate", film, "--time", "1,2", "--xywh", "1,1,9,9", "--text", "Her ring");
  const id = await cli.postil("annotate", film, "--time", "20,22", "--text", "Check this");
  const before = await cli.attempt("export", "--format", "webvtt");
  assert.equal(before.stdout, "WEBVTT\n\n00:00:20.000 --> 00:00:22.000\nCheck this\n");
  assert.match(before.stderr, /no transcriptions, so its passages’ notes are written/);

  await say("5,7.5", "Ben <b>", "By the mill & 1 < 2", "--text", "Private");
  await say("1,4", "Anna", "Where?\n\nAnd when?");
  const after = await cli.attempt("export", "--format", "webvtt");
  assert.equal(
    after.stdout,
    "WEBVTT\n\n00:00:01.000 --> 00:00:04.000\n<v Anna>Where?\nAnd when?\n\n" +
      "00:00:05.000 --> 00:00:07.500\n<v Ben &lt;b&gt;>By the mill &amp; 1 &lt; 2\n",
  );
  assert.match(after.stderr, /and 2 more.*only when they are asked for/);
  assert.match(
    await cli.postil("export", "--format", "srt"),
    /^1\n00:00:01,000 --> 00:00:04,000\nAnna: Where\?\nAnd when\?\n\n2\n00:00:05,000 /,
  );
  assert.match(
    await cli.postil("export", "--format", "transcript"),
    /\n\[00:00:05\] Ben <b>: By the mill/,
  );
  assert.match(
    readWordFile(await written(cli, "transcript-docx")).text,
    /00:00:05Ben <b>By the mill & 1 < 2$/,
  );
  for (const format of ["webvtt", "srt", "transcript", "eaf", "textgrid"]) {
    const exported = (...more) => cli.postil("export", "--format", format, ...more);
    assert.doesNotMatch(await exported(), /Private|Check|ring/, format);
    assert.match(await exported("--notes"), /Private.*Check this/s, format);
  }
  assert.doesNotMatch(
    await cli.postil("convert", await written(cli, "w3c"), "--format", "srt"),
    /Private/,
  );
  assert.equal(await cli.postil("export", "--format", "srt", "--query", "check"), "", id);
});

test("a cue's speaker stays its speaker through an edit, W3C and a sync", async (t) => {
  const { cli, film } = await withRecording(t);
  const cue = "WEBVTT\n\n00:00:01.000 --> 00:00:02.000 line:0\n<v.loud Anna>The <i>mil</i></v>\n";
  await cli.postil("import", cli.write("in.vtt", cue), "--onto", film);
  const [record] = await cli.exported();
  await assertMeetsW3c(t, [record]);
  record.body[0].value = "The mill";
  cli.startAfresh();
  await cli.postil("add", film);
  await cli.postil("import", cli.write("edited.json", record));
  const server = await container(cli);
  for (const isSecond of [false, true]) {
    if (isSecond) cli.startAfresh();
    await cli.postil("remote", "add", "shared", server.root, "--kind", "wap");
    await cli.postil("sync");
    assert.match(await cli.postil("export", "--format", "webvtt"), /line:0\n<v Anna>The mill$/);
  }
});

test("cues that an earlier release read as notes become transcriptions when imported again", async (t) => {
  const { cli, film } = await withRecording(t);
  const asNote = (time, value) => ({
    type: "Annotation",
    body: { type: "TextualBody", format: "text/plain", value },
    target: {
      type: "SpecificResource",
      selector: { type: "FragmentSelector", value: `t=${time}` },
    },
  });
  const old = [asNote("1,2", "Clerk: Know all men"), asNote("3,4", "Yes.")];
  await cli.postil("import", cli.write("old.json", old), "--onto", film);
  const cues =
    "WEBVTT\n\n00:01.000 --> 00:02.000\n<v Clerk>Know all men\n\n00:03.000 --> 00:04.000\nYes.\n";
  await cli.postil("import", cli.write("in.vtt", cues), "--onto", film);
  assert.deepEqual(await passagesIn(cli), [
    { start: 1, end: 2, words: "Know all men", notes: [], Speaker: "Clerk" },
    { start: 3, end: 4, words: "Yes.", notes: [] },
  ]);
});

test("a transcript that is longer than its recording says so", async (t) => {
  const { cli, film } = await withRecording(t);
  const cues = "WEBVTT\n\n00:59.000 --> 01:01.000\nIn time\n\n01:01.000 --> 01:02.000\nToo late\n";
  const said = await cli.remarks("import", cli.write("long.vtt", cues), "--onto", film);
  assert.match(said, /start after the recording ends \(1\)/);
});

test("speakers become tiers, and turns that overlap get one more", async (t) => {
  const { cli, say } = await withRecording(t);
  await say("1,4", "Anna", 'She said "no"\n& <left>');
  await say("3,5", "Anna", "Twice");
  await say("4,6.25", "Ben", "Très bien");
  assert.deepEqual(readPraat(await written(cli, "textgrid")), [
    ["Anna", [[1, 4, 'She said "no"\n& <left>']]],
    ["Anna (2)", [[3, 5, "Twice"]]],
    ["Ben", [[4, 6.25, "Très bien"]]],
  ]);
  assert.deepEqual(readElan(await written(cli, "eaf")), {
    Anna: ["Anna", null, null, [[1000, 4000, 'She said "no"\n& <left>']]],
    "Anna (2)": ["Anna", null, null, [[3000, 5000, "Twice"]]],
    Ben: ["Ben", null, null, [[4000, 6250, "Très bien"]]],
  });
  assert.match(readFileSync(cli.path("out.eaf"), "utf8"), /MEDIA_URL="file:\/\/\/\w.*\/talk\.mp4"/);
});

test(
  "real files of ELAN and Praat come back with their tiers, times and words",
  withCorpus,
  async (t) => {
    const cli = new Command(t);
    const counts = readFileSync(corpus("COUNTS.tsv"), "utf8").matchAll(
      /^((eaf|textgrid)\/\S+)\tannotations\t(\d+)/gm,
    );
    const files = [...counts];
    assert.equal(files.length, 6);
    for (const [, file, format, count] of files) {
      cli.startAfresh();
      assert.equal((await cli.json("import", corpus(file))).added, Number(count), file);
      const read =
        format === "eaf" ? readElan : (path) => readPraat(path).map(([, entries]) => entries);
      assert.deepEqual(read(await written(cli, format)), read(corpus(file)), file);
    }
  },
);

test(
  "words keep their times when they no longer fit their parent, and estimates are said",
  withCorpus,
  async (t) => {
    const { cli, film } = await withRecording(t);
    assert.match(
      await cli.remarks("import", corpus("eaf/v2.3-poio.eaf"), "--onto", film),
      /no times of their own/,
    );
    assert.equal((await cli.json("import", corpus("eaf/v2.3-poio.eaf"), "--onto", film)).added, 0);
    const before = readElan(await written(cli, "eaf"));
    const [{ id }] = await cli.json("search", 'field:Tier="W-Spch"');
    await cli.postil("edit", id, "--time", "58,59");
    const after = readElan(await written(cli, "eaf"));
    assert.deepEqual(
      [before["W-Words"][1], after["W-Words"][1], after["W-POS"][1]],
      ["W-Spch", null, "W-Words"],
    );
    assert.equal(after["W-Words"][3].length, before["W-Words"][3].length);
    assert.doesNotMatch(await cli.postil("export", "--format", "transcript"), /W-Words/);
  },
);

test("OHMS gives its index, and every word of its transcript", withCorpus, async (t) => {
  const cli = new Command(t);
  const imported = async (name) => {
    cli.startAfresh();
    const said = await cli.remarks("import", corpus(`ohms/${name}.xml`));
    const all = await passagesIn(cli);
    return {
      said,
      index: all.filter(({ Tier }) => Tier === "Index"),
      turns: all.filter(({ words }) => words),
    };
  };
  const indexed = await imported("5.4-index");
  assert.deepEqual([indexed.index.length, indexed.turns.length], [15, 0]);
  assert.deepEqual(
    [indexed.index[0].start, indexed.index[0].notes[0]],
    [3, "World War II Chemical Warfare"],
  );
  const { turns: cues } = await imported("6.0-vtt");
  assert.deepEqual([cues.length, cues[1].Speaker, cues[1].words], [13, "CHAPPELEAR", "Burnet."]);

  const { said, index, turns } = await imported("5.4-transcript-sync");
  assert.match(said, /only every 60 seconds/);
  assert.equal(index.length, 9);
  // The first mark is 25(2): the second word of "in a man's work's a man's work."
  assert.equal(turns.find(({ start }) => start === 60).words, "a man's work's a man's work.");
  const xml = new JSDOM(readFileSync(corpus("ohms/5.4-transcript-sync.xml")), {
    contentType: "text/xml",
  });
  const [speech] = xml.window.document
    .querySelector("transcript")
    .textContent.split("[[footnotes]]");
  const wordsOf = (text) =>
    text.replace(/\b(BOHNING|HANFORD):|\[\[\/?footnote]]/g, " ").match(/[\p{L}\d]+/gu);
  assert.deepEqual(wordsOf(turns.map(({ words }) => words).join(" ")), wordsOf(speech));
  assert.equal(turns.flatMap(({ notes }) => notes).length, 2);
});

test("Whisper's segments are passages, in each of its spellings", async (t) => {
  const cli = new Command(t);
  const segment = { start: 1, end: 2.5000000000000004, text: " Good day.", speaker: "SPEAKER_00" };
  const cpp = { offsets: { from: 4000, to: 5000 }, text: " And you." };
  const fromPython = JSON.stringify({ segments: [segment] }).replace(
    "}]",
    ', "avg_logprob": NaN}]',
  );
  await cli.postil("import", cli.write("x.json", fromPython));
  await cli.postil("import", cli.write("cpp.json", { systeminfo: "", transcription: [cpp] }));
  assert.deepEqual(await passagesIn(cli), [
    { start: 1, end: 2.5, words: "Good day.", notes: [], Speaker: "SPEAKER_00" },
    { start: 4, end: 5, words: "And you.", notes: [] },
  ]);
  const cut =
    'File type = "ooTextFile"\nObject class = "TextGrid"\n0\n1\n<exists>\n1\n"IntervalTier"\n"a';
  await cli.refuses(/cut short or malformed at line 8/, "import", cli.write("cut.TextGrid", cut));
});

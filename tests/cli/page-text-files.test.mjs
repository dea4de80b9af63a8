// Pages' text, in and out: ALTO, PAGE, hOCR, PDF and IIIF.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { describe, test } from "node:test";
import { image, manifest } from "../support/documents.mjs";
import { alto } from "../support/page-texts.mjs";
import { pdf } from "../support/pdf.mjs";
import { plain, scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { assertNear, corpus, run, withCorpus } from "../support/workspace.mjs";
import { Command, readJson } from "./command.mjs";

const texts = async (cli, canvas) => (await cli.json("text", canvas)).map(({ text }) => text);

async function blank(cli, width, height) {
  await run("vips", ["black", cli.path("page.png"), width, height]);
  return cli.path("page.png");
}

describe("real files give their lines, and survive a round trip", withCorpus, () => {
  for (const [file, count, width, height, start] of [
    ["alto/ccs-inch1200-float.xml", 91, 1440, 1927],
    ["alto/v2-abbyy-inch1200.xml", 94, 2287, 2732, "Ao. 1795"],
    ["alto/v2-prefixed-bom.xml", 358, 1277, 1972],
    ["alto/v3-no-unit.xml", 3, 1148, 1852, "über die vielen"],
    ["alto/v3-tesseract.xml", 7, 1240, 1754, "Lorem ipsum"],
    ["alto/v4-abbyy-hyphens.xml", 77, 1372, 1938],
    ["alto/v4-escriptorium-timeus.xml", 13, 1152, 768, "Du dit vingt neuf"],
    ["page/2010-point-elements.xml", 170, 844, 1027],
    ["page/2013-arabic.xml", 26, 1128, 1531, "من حالة إلى حالة"],
    ["page/2013-transkribus-tablecell.xml", 58, 1179, 901],
    ["page/2013-transkribus.xml", 44, 914, 1322, "$pag:39"],
    ["page/2017-larex-indexed.xml", 35, 752, 1198, "— Vl —"],
    ["page/2018-reading-order.xml", 26, 1275, 2032],
    ["page/2019-escriptorium-timeus.xml", 13, 1152, 768, "Du dit vingt neuf"],
    ["hocr/non-xml-entities.html", 289, 1409, 1982],
    ["hocr/ocropy.html", 105, 1433, 1012, "(Hrsg.). Bürgerbegehren"],
    ["hocr/tesseract3.hocr", 37, 1244, 1753, "1 Down the Rabbit-Hole"],
    ["hocr/tesseract4-captions.hocr", 278, 1245, 1800, "aveva un grande"],
  ]) {
    test(file, async (t) => {
      const cli = new Command(t);
      const page = await blank(cli, width, height);
      await cli.postil("import", corpus(file), "--onto", page);
      const lines = await cli.json("text", page);
      assert.equal(lines.length, count);
      assert.ok(lines[0].text.startsWith(start ?? ""), lines[0].text);
      assert.ok(
        lines.every(
          ({ xywh: [x, y, w, h] }) => x >= 0 && y >= 0 && x + w <= width + 1 && y + h <= height + 1,
        ),
      );
      const words = (all) => all.map(({ text, state }) => [text.split(/\s/), state]);
      for (const format of ["alto", "page", "hocr"])
        await cli.postil("text", page, "--format", format, "-o", cli.path(`${format}.out`));
      for (const format of ["alto", "page", "hocr"]) {
        await cli.postil("import", cli.path(`${format}.out`), "--onto", page);
        const again = await cli.json("text", page);
        assert.deepEqual(words(again), words(lines), format);
        assertNear(
          again.map(({ xywh }) => xywh),
          lines.map(({ xywh }) => xywh),
          1.01,
          format,
        );
      }
    });
  }

  test("the reading order goes before the file's, and the lowest index is the text", async (t) => {
    const cli = new Command(t);
    const page = await blank(cli, 1275, 2032);
    await cli.postil("import", corpus("page/2018-reading-order.xml"), "--onto", page);
    const tops = (await cli.json("text", page)).map(({ xywh }) => xywh[1]);
    assert.ok(tops[0] < tops[1] && tops[1] < 1000 && tops.at(-1) > 1500, String(tops));
    await cli.postil("add", corpus("page/2017-larex-indexed.jpg"));
    assert.match(
      await cli.postil("text", corpus("page/2017-larex-indexed.jpg")),
      /^sondere Schrift daraus zu machen\. Locke/m,
    );
  });

  test("a PDF's own text is found, visible or not", async (t) => {
    const cli = new Command(t);
    for (const name of ["ndnp-newspaper-1898", "ocrmypdf-graph"]) {
      const file = corpus(`pdf/${name}.pdf`);
      await cli.postil("add", file);
      const ours = new Set((await cli.postil("text", file)).split(/\s+/));
      const theirs = (await run("pdftotext", ["-raw", file, "-"])).stdout.trim().split(/\s+/);
      assert.ok(theirs.filter((word) => ours.has(word)).length > 0.97 * theirs.length, name);
    }
  });
});

test("a folder's files of text find their pictures, and those left over are named", async (t) => {
  const cli = new Command(t);
  const pictures = ["a", "b", "c", "d"].map((name, index) =>
    cli.write(`box/images/${name}.png`, plain([index, 0, 0], 120, 90)),
  );
  cli.write("box/alto/A.alto.xml", alto(["by stem"], { scale: 0.85 }));
  cli.write("box/alto/0002.xml", alto(["by name"], { picture: "D:\\scans\\b.tif" }));
  cli.write("box/alto/0003.xml", alto(["by METS"]));
  cli.write("box/alto/stray.xml", alto(["nobody's"]));
  const file = (id, href) => `<file ID="${id}"><FLocat xlink:href="${href}"/></file>`;
  cli.write(
    "box/mets.xml",
    `<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"><fileSec><fileGrp>${file("i", "images/c.png")}${file("t", "alto/0003.xml")}</fileGrp></fileSec><structMap><div><fptr FILEID="i"/><fptr FILEID="t"/></div></structMap></mets>`,
  );
  cli.write("box/images/d.txt", Buffer.from("\ufeffwithout\r\npositions\r\n", "utf16le"));
  cli.write("box/images/letter.txt", "A page of its own");
  assert.match(
    await cli.remarks("add", cli.path("box")),
    /^note: .*No picture was found for some \(1\): .*stray\.xml\n$/,
  );
  assert.deepEqual(
    (await cli.canvases()).map(({ label }) => label),
    ["a.png", "b.png", "c.png", "d.png", "letter.txt"],
  );
  assert.deepEqual(await Promise.all(pictures.map((picture) => texts(cli, picture))), [
    ["by stem"],
    ["by name"],
    ["by METS"],
    ["without", "positions"],
  ]);
  assert.deepEqual((await cli.json("text", pictures[0]))[0].words[1].xywh, [20, 10, 12, 4]);
  assert.deepEqual(
    [(await cli.json("text", pictures[3]))[0].xywh, await cli.exported()],
    [null, []],
  );

  await cli.postil("text", "--source", "images", "--format", "page", "-o", cli.path("out"));
  assert.deepEqual(readdirSync(cli.path("out")), ["a.xml", "b.xml", "c.xml", "d.xml"]);
  assert.equal(
    await cli.postil("text", "--source", "images"),
    "by stem\n\fby name\n\fby METS\n\fwithout\npositions",
  );
  await cli.postil("import", cli.path("out/d.xml"));
  assert.equal((await cli.json("text", pictures[3]))[0].xywh, null);
});

test("doubtful and bad files say so, and harm nothing", async (t) => {
  const cli = new Command(t);
  const page = await cli.addScan();
  const imports = (content) => ["import", cli.write("text.xml", content), "--onto", page];
  assert.match(
    await cli.remarks(...imports(alto(["tall"], { height: 2000 }))),
    /other proportions/,
  );
  assert.match(await cli.remarks("text", page), /other proportions/);
  const entity = `<!DOCTYPE alto [<!ENTITY e SYSTEM "${cli.write("secret.txt", "hush")}">]>\n<alto`;
  await cli.refuses(
    /text\.xml: It is not valid XML/,
    ...imports(alto(["x"]).replace("<alto", entity).replace("<fileName>", "<fileName>&e;")),
  );
  await cli.refuses(/not valid XML/, ...imports(alto(["cut short"]).slice(0, -40)));
  await cli.refuses(/nested more than/, ...imports(`<alto>${"<a>".repeat(100_000)}`));
  await cli.refuses(
    /picture that the project does not have/,
    "import",
    cli.write("other.xml", alto(["x"])),
  );
  assert.match(await cli.remarks(...imports(alto([]))), /keeps the text that it has/);
  assert.deepEqual(await texts(cli, page), ["tall"]);
});

test("people's text stays text in every format", async (t) => {
  const cli = new Command(t);
  const [page, text] = [await cli.addScan(), `<b>"A" &amp; 'B'</b> ]]> -->`];
  await cli.postil("import", cli.write("text.xml", alto([text])), "--onto", page);
  for (const format of ["alto", "page", "hocr"]) {
    await cli.postil("text", page, "--format", format, "-o", cli.path("out"));
    await run("xmllint", ["--noout", cli.path("out")]);
    await cli.postil("import", cli.path("out"), "--onto", page);
    assert.deepEqual(await texts(cli, page), [text]);
  }
});

test("a PDF's words have their places, also on a turned page", async (t) => {
  const cli = new Command(t);
  const font =
    "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Courier >> >> >>";
  const content = "BT /F 12 Tf 12 180 Td (Old mill) Tj 0 -14 Td [(la) -20 (ne) -700 (end)] TJ ET";
  for (const [turn, xywh] of [
    [0, [170, 110, 120, 50]],
    [90, [740, 170, 50, 120]],
  ]) {
    const file = cli.write(`${turn}.pdf`, pdf(`${font} /Rotate ${turn}`, content));
    await cli.postil("add", file);
    const lines = await cli.json("text", file);
    assert.deepEqual(
      lines.map(({ text }) => text),
      ["Old mill", "lane end"],
    );
    assertNear(lines[0].words[1].xywh, xywh, 1);
  }
  assert.equal((await cli.json("search", "mill", "--in", "text")).length, 2);
});

test("a manifest's text is kept offline, is no annotation, and is published for Mirador", async (t) => {
  const cli = new Command(t);
  const { url } = await serveFolder(cli);
  cli.write("a.png", scan());
  const document = manifest(url, Array(3).fill({ body: image(`${url}/a.png`) }));
  const [linked, rendered, supplemented] = document.items;
  linked.seeAlso = [
    { id: `${url}/mods.xml`, type: "Dataset", format: "text/xml" },
    { id: `${url}/1.xml`, type: "Dataset", format: "application/xml+alto" },
  ];
  rendered.rendering = [{ id: `${url}/2.txt`, type: "Text", format: "text/plain" }];
  const annotation = (motivation, value) => ({
    id: `${url}/${motivation}`,
    type: "Annotation",
    motivation,
    body: { type: "TextualBody", value },
    target: `${supplemented.id}#xywh=10,20,300,40`,
  });
  supplemented.annotations = [
    {
      id: `${url}/notes`,
      type: "AnnotationPage",
      items: [annotation("supplementing", "third page"), annotation("commenting", "a note")],
    },
  ];
  const files = [
    cli.write("1.xml", alto(["first page"], { scale: 2 })),
    cli.write("2.txt", "second page"),
  ];
  cli.write("manifest.json", document);
  await cli.postil("add", document.id);
  assert.match(
    await cli.remarks("--offline", "search", "page", "--in", "text"),
    /2 pages could not be had/,
  );
  await cli.postil("download", document.id);
  for (const file of files) rmSync(file);
  const hits = await cli.json("--offline", "search", "page", "--in", "text");
  assert.deepEqual(
    hits.map(({ canvas, text }) => [canvas, text]),
    document.items.map(({ id }, index) => [id, `${["first", "second", "third"][index]} page`]),
  );
  assert.deepEqual(await cli.texts(), [["a note"]]);

  await cli.postil("publish", cli.path("site"), "--base-url", `${url}/site`);
  const [first, second] = readJson(cli.path("site/cartulary/manifest.json")).items;
  assert.equal(first.seeAlso[0].format, "application/xml+alto");
  assert.match(
    readFileSync(cli.path(first.seeAlso[0].id.replace(url, "")), "utf8"),
    /CONTENT="page" HPOS="200" VPOS="100"/,
  );
  assert.ok(!second.seeAlso && existsSync(cli.path(second.rendering[0].id.replace(url, ""))));
});

// Fields on annotations and links between them, through search, export, import and sync.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readCsv, readWordFile, readWorkbook, writeArchive } from "../support/archive.mjs";
import { assertMeetsW3c, Command } from "./command.mjs";
import { annotatorStore, token } from "./servers/annotator.mjs";
import { container } from "./servers/container.mjs";
import { assertQuiet, onHeratio } from "./syncing.mjs";

const FIELDS = ["Rent=12.5", "Dated=c. 1782", "Sealed=yes", "Tenure=freehold", "Clerk==1+1"];
const VALUES = { Rent: "12.5", Dated: "c. 1782", Sealed: "true", Tenure: "freehold" };

async function defineFields(cli) {
  await cli.postil("field", "add", "Rent", "--type", "number");
  await cli.postil("field", "add", "Dated", "--type", "date");
  await cli.postil("field", "add", "Sealed", "--type", "yes-no");
  await cli.postil("field", "add", "Tenure", "--type", "choice", "--choice", "freehold");
  await cli.postil("field", "add", "Clerk");
}

/** An annotation with every kind of field, another with a rent, and a link between them. */
async function markUp(cli, canvas, other = canvas) {
  await defineFields(cli);
  const fields = FIELDS.flatMap((field) => ["--field", field]);
  const on = (page, text) => ["annotate", page, "--xywh", "10,10,80,60", "--text", text];
  const lease = await cli.postil(...on(canvas, "Lease"), ...fields);
  const copy = await cli.postil(...on(other, "Copy"), "--field", "Rent=9");
  return { lease, copy, link: await cli.postil("relate", copy, lease, "--as", "copy of") };
}

async function assertArrived(cli) {
  await cli.postil("export", "--format", "csv", "-o", cli.path("rows.csv"));
  const rows = readCsv(cli.path("rows.csv"));
  const lease = rows.find(({ note }) => note === "Lease");
  assert.deepEqual({ ...lease, ...VALUES }, lease);
  assert.equal((await cli.json("search", "field:Rent>10")).length, 1);
  const links = await cli.json("relate", lease.id);
  assert.deepEqual(
    links.map(({ label, isOutgoing, state, other }) => [label, isOutgoing, state, other?.words]),
    [["copy of", false, "live", "Copy"]],
  );
}

test("fields check their values, and filter by meaning", async (t) => {
  const cli = new Command(t);
  const { lease } = await markUp(cli, await cli.addScan());
  await cli.refuses(/number/, "edit", lease, "--field", "Rent=a lot");
  await cli.refuses(/freehold/, "edit", lease, "--field", "Tenure=copyhold");
  const counts = [];
  const queries = ["Rent>10", "Rent<10", "Rent", "Dated<1800", "Dated>1800", "Sealed=yes"];
  for (const query of queries) counts.push((await cli.json("search", `field:${query}`)).length);
  assert.deepEqual(counts, [1, 1, 2, 1, 0, 1]);
  await cli.postil("edit", lease, "--field", "Rent=");
  assert.equal((await cli.json("search", "field:Rent")).length, 1);
  await cli.postil("undo");
  await assertArrived(cli);
});

for (const format of ["w3c", "annotorious"]) {
  test(`fields and links survive ${format}`, async (t) => {
    const cli = new Command(t);
    await markUp(cli, await cli.addScan());
    await cli.postil("export", "--format", format, "-o", cli.path("out.json"));
    if (format === "w3c") await assertMeetsW3c(t, await cli.exported());
    cli.startAfresh();
    await cli.postil("import", cli.path("out.json"));
    await assertArrived(cli);
  });
}

const SERVERS = {
  heratio: onHeratio,
  async wap(t) {
    const cli = new Command(t);
    return { cli, server: await container(cli) };
  },
  async annotator(t) {
    const cli = new Command(t);
    cli.env.POSTIL_TOKEN = token();
    return { cli, server: await annotatorStore(cli) };
  },
};

for (const [kind, start] of Object.entries(SERVERS)) {
  test(`fields and links reach a colleague by way of ${kind}`, async (t) => {
    const { cli, server, canvas } = await start(t);
    const join = () =>
      cli.postil("remote", "add", "shared", canvas ? server.url : server.root, "--kind", kind);
    if (!canvas) await join();
    await markUp(cli, canvas ?? (await cli.addScan()));
    await cli.postil("sync");
    await assertQuiet(cli, server);
    await assertArrived(cli);
    cli.startAfresh();
    await join();
    await (canvas ? cli.postil("add", `${server.url}/deeds`) : cli.addScan());
    await cli.postil("sync");
    await assertArrived(cli);
    await assertQuiet(cli, server);
  });
}

test("a link whose end has gone says so, until that is restored", async (t) => {
  const cli = new Command(t);
  const { lease, copy } = await markUp(cli, await cli.addScan());
  await cli.postil("delete", lease);
  assert.match(await cli.postil("relate", copy), /copy of .*\(in the trash\)/);
  assert.match(await cli.remarks("export"), /scan\.png.*The link “copy of” .* in the trash/);
  await cli.postil("restore", lease);
  assert.equal(await cli.remarks("export"), "");
  await cli.refuses(/itself/, "relate", lease, lease, "--as", "same hand");
});

test("a workbook and a Word report lead back to the page, and keep text as text", async (t) => {
  const cli = new Command(t);
  await cli.postil("add", writeArchive(cli));
  await cli.postil("describe", "Box 2", "--set", "shelfmark=MS 2 <&>");
  const pages = [2, 1].map((box) => cli.path(`Estate/Box ${box}/Folder 1/IMG_2.png`));
  await markUp(cli, ...pages);
  await cli.postil("export", "--format", "xlsx", "-o", cli.path("rows.xlsx"));
  const { rows, pictures, formulas } = readWorkbook(cli.path("rows.xlsx"));
  const { path, page, shelfmark, Rent, Clerk } = rows.find(({ note }) => note === "Lease");
  assert.deepEqual(
    [path, page, shelfmark, Rent, Clerk, pictures, formulas],
    ["Estate / Box 2 / Folder 1 / IMG_2.png", 2, "MS 2 <&>", 12.5, "=1+1", 2, 0],
  );
  await cli.postil("export", "--format", "docx", "--title", "Leases", "-o", cli.path("r.docx"));
  const report = readWordFile(cli.path("r.docx"));
  assert.deepEqual(
    report.headings.filter((heading) => /Leases|IMG/.test(heading)),
    [
      "Leases",
      "Estate / Box 1 / Folder 1 / IMG_2.png · p. 2",
      "MS 2 <&> · Estate / Box 2 / Folder 1 / IMG_2.png · p. 2",
    ],
  );
  assert.equal(report.pictures, 4);
  assert.match(report.text, /copy of.*Rent.*12\.5/s);
});

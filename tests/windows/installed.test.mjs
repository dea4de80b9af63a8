// The packages for Windows, and what only Windows needs, under Wine.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Command } from "../cli/command.mjs";
import { heratio } from "../cli/servers/heratio.mjs";
import { textsThere } from "../cli/syncing.mjs";
import { assertQuarters, quarters } from "../support/quarters.mjs";
import { eventually } from "../support/waiting.mjs";
import { root, run } from "../support/workspace.mjs";

const DRIVES = join(process.env.WINEPREFIX, "dosdevices");
const PACKAGES = join(root, "target/release/bundle/windows");
const [CONSOLE, WINDOW] = [3, 2];

const packaged = (ending) =>
  join(
    PACKAGES,
    readdirSync(PACKAGES).find((name) => name.endsWith(ending)),
  );
const wine = async (...args) => (await run("wine", args)).stdout.trim();
const registry = (key) => wine("reg", "query", `HKCU\\${key}`, "/s").catch(() => "");
const onLinux = async (windowsPath) => (await run("winepath", ["-u", windowsPath])).stdout.trim();

function subsystemOf(program) {
  const bytes = readFileSync(program);
  return bytes.readUInt16LE(bytes.readUInt32LE(0x3c) + 92);
}

/** Makes the workspace's `folder` a drive, such as "e:", or a share, "unc/host/share". */
function mount(cli, name, folder) {
  const link = join(DRIVES, name);
  for (const made of [cli.path(folder), join(link, "..")]) mkdirSync(made, { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(cli.path(folder), link);
  cli.atEnd(() => rmSync(link, { force: true }));
}

test("the installer needs no administrator, and what it installs does the main job", async (t) => {
  const cli = new Command(t);
  const local = await onLinux(await wine("cmd", "/c", "echo %LOCALAPPDATA%"));
  const folder = join(local, "Programs/Postil");
  rmSync(join(local, "postil"), { recursive: true, force: true });
  assert.match(readFileSync(packaged(".exe"), "latin1"), /level="asInvoker"/);
  await wine("reg", "add", "HKCU\\Environment", "/v", "Path", "/d", "C:\\Tools", "/f");
  await wine(packaged(".exe"), "/S");
  assert.match(await registry("Environment"), /C:\\Tools;C:.*\\Programs\\Postil\s/);
  assert.match(await registry("Software\\Classes\\.postil"), /Postil\.Project/);
  assert.match(
    await registry("Software\\Classes\\Postil.Project"),
    /project\.ico[^]*postil\.exe" "%1"/,
  );
  assert.match(
    readFileSync(join(folder, "licences.txt"), "utf8"),
    /WebView2[^]*GeoNames|GeoNames[^]*WebView2/,
  );
  assert.deepEqual(
    ["postil.com", "postil.exe"].map((name) => subsystemOf(join(folder, name))),
    [CONSOLE, WINDOW],
  );

  const server = await heratio(cli);
  for (const name of ["a", "b"])
    cli.write(`Box [1]/${name}.PNG`, quarters(400, name === "a" ? 600 : 500));
  const script = [
    "@echo off",
    'postil add "Box [1]\\*.png"',
    "if errorlevel 1 exit 9",
    'postil annotate "box [1]\\A.png" --xywh 20,20,100,100 --text "Whose seal?" >id.txt',
    "postil export | postil convert - --format annotorious -o exported.json",
    `postil remote add archive ${server.url} --kind heratio`,
    `postil add ${server.url}/deeds`,
    `postil annotate ${server.canvas(1)} --xywh 1,2,3,4 --text Witness`,
    "postil login archive <cookie.txt",
    "postil sync",
    "if errorlevel 1 exit 8",
    "postil list >list.txt",
    "postil render nothing.tif -o out.png 2>error.txt",
    "exit %ERRORLEVEL%",
  ];
  cli.write("job.bat", script.join("\r\n"));
  // Longer than one entry of the Credential Manager.
  cli.write("cookie.txt", `sso=${"x".repeat(4000)}; ${server.signIn()}\r\n`);
  const env = { ...cli.env, WINEPATH: folder, XDG_DATA_HOME: "" };
  const ended = await run("wine", ["cmd", "/c", "job.bat"], { cwd: cli.folder, env }).catch(
    (error) => error,
  );
  const text = (name) => readFileSync(cli.path(name), "utf8");
  assert.equal(ended.code, 1, ended.stderr);
  assert.match(text("error.txt"), /^error: nothing\.tif/);
  assert.equal(JSON.parse(text("exported.json"))[0].id, text("id.txt").trim());
  assert.equal(text("list.txt").match(/\.PNG/g).length, 2);
  assert.deepEqual(textsThere(server).sort(), ["Whose seal?", "Witness"]);

  await wine(join(folder, "uninstall.exe"), "/S");
  await eventually(async () => assert.match(await registry("Environment"), /C:\\Tools(\s|$)/));
  assert.ok(!existsSync(folder));
  assert.equal(await registry("Software\\Classes\\.postil"), "");
  assert.ok(existsSync(join(local, "postil/My work.postil")), "the work is local, and stays");
});

test("the portable zip runs where it is unpacked", async (t) => {
  const cli = new Command(t);
  await run("python3", ["-m", "zipfile", "-e", packaged(".zip"), cli.path("stick")]);
  assert.match(await wine(cli.path("stick/Postil/postil.com"), "--version"), /^postil \d/);
});

test("a project goes from Linux to Windows and back on a drive, with long and accented names", async (t) => {
  const cli = new Command(t);
  const deep = Array(5)
    .fill("Série des actes notariés et des pièces qui les accompagnent")
    .join("/");
  const linux = (project, ...args) => {
    const { stdout, stderr, status } = spawnSync(
      process.env.POSTIL_LINUX_BIN,
      ["-p", project, ...args],
      { env: cli.env, encoding: "utf8" },
    );
    assert.equal(status, 0, stderr);
    return stdout.trim();
  };
  const first = cli.write(`usb/${deep}/é.png`.normalize("NFD"), quarters(400, 600));
  const folder = `${deep.normalize("NFD")}/work.postil`;
  const id = linux(cli.path(`usb/${folder}`), "annotate", first, "--xywh", "20,20,100,100");
  renameSync(cli.path("usb"), cli.path("on-windows"));
  mount(cli, "e:", "on-windows");
  cli.project = `E:\\${folder.replaceAll("/", "\\")}`;
  assertQuarters(await cli.cropped(id), "red");
  cli.write("on-windows/Box 2/b.png", quarters(600, 400));
  await cli.postil("annotate", "e:\\BOX 2\\B.PNG", "--text", "Second");
  await cli.postil("backup", cli.project.replace("work", "copy"));
  assert.equal((await cli.canvases())[1].path, "E:\\Box 2\\b.png");
  renameSync(cli.path("on-windows"), cli.path("back"));
  const pages = JSON.parse(linux(cli.path(`back/${folder}`), "list", "--json"));
  assert.deepEqual(
    pages.map(({ state, annotations }) => `${state} ${annotations}`),
    ["ready 1", "ready 1"],
  );
});

test("scans are found when their drive has another letter", async (t) => {
  const cli = new Command(t);
  cli.write("usb/Box 1/a.png", quarters(400, 600));
  mount(cli, "f:", "usb");
  await cli.postil("add", "F:\\Box 1");
  rmSync(join(DRIVES, "f:"));
  mount(cli, "g:", "usb");
  const [{ path, state }] = await cli.canvases();
  assert.deepEqual([path, state], ["G:\\Box 1\\a.png", "ready"]);
});

test("map tiles and a project open on a share", async (t) => {
  const cli = new Command(t);
  mount(cli, "unc/archive/maps", "share");
  const tile = quarters(256, 256).toString("hex");
  await run("sqlite3", [
    cli.path("share/tithe #1.mbtiles"),
    `CREATE TABLE metadata (name, value); INSERT INTO metadata VALUES ('name', 'Tithe map'), ('format', 'png');
     CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); INSERT INTO tiles VALUES (0, 0, 0, x'${tile}')`,
  ]);
  cli.project = "\\\\archive\\maps\\work.postil";
  const added = await cli.json("add", "\\\\archive\\maps\\tithe #1.mbtiles");
  assert.deepEqual(
    added.map(({ kind }) => kind),
    ["map"],
  );
});

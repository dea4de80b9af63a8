// Making recordings, and working the player in the window.
import { run } from "./workspace.mjs";

export const TIMELINE = "[role=slider][aria-label=Timeline]";
export const TRANSCRIPT = "[role=list][aria-label=Transcript]";
export const PASSAGES = `${TRANSCRIPT} [role=listitem]`;

export const ffmpeg = (...args) => run("ffmpeg", ["-v", "error", ...args.map(String)]);
/** The arguments for an input that ffmpeg makes up. */
export const generated = (source) => ["-f", "lavfi", "-i", source];

export const ready = (window) => window.counts(`${TIMELINE}[aria-busy=false]`, 1);

export async function position(window) {
  const [text] = await window.texts("[aria-label=Position]");
  return text.split(":").reduce((total, part) => total * 60 + Number(part), 0);
}

export async function typeInto(window, label, text) {
  await window.click(label, "input");
  await window.press("Ctrl+a");
  await window.type(text);
  await window.press("Enter");
}

/** A WebVTT file of `[start, end, speaker, words]`. */
export function subtitles(cues) {
  const clock = (seconds) => new Date(Math.round(seconds * 1000)).toISOString().slice(11, 23);
  const written = cues.map(
    ([start, end, speaker, words]) => `${clock(start)} --> ${clock(end)}\n<v ${speaker}>${words}\n`,
  );
  return ["WEBVTT\n", ...written].join("\n");
}

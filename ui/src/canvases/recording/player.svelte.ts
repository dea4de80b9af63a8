// Plays a pane's recording, and knows which frame is on screen.
import { isMac, isWindows } from "../../kit/actions/shortcuts";
import type { CanvasView, Commands, RecordingClip, TimeRange } from "../../kit/api/bindings";
import { asFailure, call } from "../../kit/api/call";
import { clamp } from "../../kit/geometry/points";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { frameAt, toMilliseconds } from "../../kit/time/time";
import { hasContent } from "../../state/canvasKinds";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";
import { session } from "../../state/session.svelte";
import { readPeaks } from "./waveform";

export const SPEEDS = [0.5, 0.75, 1, 1.25, 1.5, 2];
/** The step where there are no frames, or their times are not known. */
const PLAIN_STEP = { audio: 0.1, video: 0.04 };

type CopyState = Commands["viewing_copy"]["result"];

/** Its times are the canvas's, which may be made of several files played one after another. */
export class Player {
  readonly element = document.createElement("video");
  time = $state(0);
  playing = $state(false);
  speed = $state(1);
  /** Repeats the selected annotation's range. */
  looping = $state(false);
  /** Where "mark in" was pressed, until "mark out" is. */
  markedIn = $state<number | null>(null);
  failure = $state<string | null>(null);
  /** Why there is no waveform or there are no exact frame times. Playing goes on without them. */
  warning = $state<string | null>(null);
  /** A byte for each hundredth of a second, file by file. */
  waveforms = $state.raw<{ take: number; start: number; peaks: Uint8Array }[]>([]);
  /** The file is a film, and the web view plays it without its picture. */
  lacksPicture = $state(false);
  isCopying = $state(false);
  /** The element has the picture for `time`. */
  settled = $state(false);

  /** The times of the frames have been read, or are known not to be had. */
  framesKnown = $state(false);

  #pane: Pane;
  #readingFrames: Promise<unknown> = Promise.resolve();
  #canvas = $state.raw<CanvasView | null>(null);
  #files: RecordingClip[] = [];
  #fileIndex = $state(-1);
  /** For each file, whether a copy that any web view can play is there or can be made. */
  #copies = $state.raw<(CopyState | null)[]>([]);
  /** Where playing is to stop by itself. */
  #stopAt = Infinity;
  #frames = $state.raw<number[]>([]);
  #loadedDuration = $state(0);
  #animationFrame = 0;
  #request = 0;
  #isOpening = false;
  #waveformJob: string | null = null;

  constructor(pane: Pane) {
    this.#pane = pane;
    const { element } = this;
    Object.assign(element, { className: "picture", preload: "auto", playsInline: true });
    element.onloadedmetadata = () => {
      if (Number.isFinite(element.duration))
        this.#loadedDuration = Math.max(
          this.#loadedDuration,
          Math.min(this.#start + element.duration, this.#clipEnd),
        );
      if (this.time > this.#start) this.seek(this.time);
      this.#chooseSoundTrack();
      element.playbackRate = this.speed;
      if (this.playing) this.play();
    };
    element.onseeked = () => (this.settled = !element.seeking);
    // Chromium raises no error for a picture that it cannot decode, so long as there is sound.
    element.onloadeddata = element.onresize = () => {
      const hasData = element.readyState >= element.HAVE_CURRENT_DATA;
      if (hasData) this.settled = !element.seeking;
      this.lacksPicture = hasData && this.#canvas?.kind === "video" && element.videoWidth === 0;
    };
    element.onended = () => this.#finishFile();
    element.onerror = () => {
      this.playing = false;
      // A file that is cut short plays as far as it can, and fails only there.
      if (element.readyState > element.HAVE_NOTHING) this.failure = t("player.damaged");
      else this.#cannotDecode();
    };
  }

  get codecs(): string {
    return this.#files[this.#fileIndex]?.codecs.join(", ") ?? "";
  }

  /** Of the file at the playhead. */
  get copy(): CopyState | null {
    return this.#copies[this.#fileIndex] ?? null;
  }

  get mayCopy(): boolean {
    const { copy } = this;
    if (!copy || copy.isReady || this.isCopying) return false;
    return copy.hasFfmpeg || (this.#canvas?.kind === "audio" && !copy.needsFfmpeg);
  }

  #cannotDecode() {
    const { codecs } = this;
    const noCodec = isMac || isWindows ? "player.noCodec" : "player.noCodecOnLinux";
    this.failure = codecs ? t(noCodec, { codecs }) : t("player.unplayable");
    // Postil's own decoder is quick and loses nothing, so there is nothing to ask.
    if (this.mayCopy && this.#canvas?.kind === "audio" && !this.copy?.needsFfmpeg)
      this.makeCopy().catch(notices.fail);
  }

  /** Makes a viewing copy of the file at the playhead, and goes on with it from the same time. */
  async makeCopy() {
    const [canvas, take, request] = [this.#canvas?.key, this.#fileIndex, this.#request];
    if (canvas === undefined) return;
    this.isCopying = true;
    try {
      await jobs.run(t("copy.job"), (job) => call("make_viewing_copy", { job, canvas, take }));
    } finally {
      if (request === this.#request) this.isCopying = false;
    }
    if (canvas === this.#canvas?.key) await this.reload();
  }

  reload() {
    const { time } = this;
    const loaded = this.load(this.#pane.canvas);
    this.time = time;
    return loaded;
  }

  get duration(): number {
    return this.#canvas?.duration ?? this.#loadedDuration;
  }

  /** The canvas's time at the file's own 0, which is before the start of a clip. */
  get #start(): number {
    const file = this.#files[this.#fileIndex];
    return file ? file.start - file.from : 0;
  }

  /** The canvas's time at which a clip stops short of its file's end. */
  get #clipEnd(): number {
    return this.#start + (this.#files[this.#fileIndex]?.until ?? Infinity);
  }

  #finishFile() {
    const next = this.#files[this.#fileIndex + 1];
    if (this.#loop) this.seek(this.#loop.start);
    else if (next) return this.seek(next.start);
    if (this.#loop) this.play();
    else this.pause();
  }

  /** The web view plays a file's first sound track, even if another is its default. */
  #chooseSoundTrack() {
    const wanted = this.#files[this.#fileIndex]?.soundTrack ?? null;
    const { audioTracks } = this.element as { audioTracks?: ArrayLike<{ enabled: boolean }> };
    if (wanted === null || !audioTracks?.[wanted]) return;
    Array.from(audioTracks).forEach((track, index) => (track.enabled = index === wanted));
  }

  get #loop(): TimeRange | undefined {
    const range = this.looping ? this.#pane.selection?.range : undefined;
    return range && range.end !== range.start ? range : undefined;
  }

  /** The frame on screen, from its own time until the next one's. Without frames, a short step. */
  currentFrame = $derived.by((): [from: number, until: number] => {
    const index = frameAt(this.#frames, this.time);
    const from = this.#frames[index] ?? this.time;
    return [
      from,
      this.#frames[index + 1] ??
        from + PLAIN_STEP[this.#canvas?.kind === "video" ? "video" : "audio"],
    ];
  });

  /** The time to record for "now". */
  get frameStart(): number {
    return toMilliseconds(this.currentFrame[0]);
  }

  /** The range between two times in either order, to the millisecond and within the recording. */
  rangeBetween(a: number, b: number): TimeRange {
    const within = (time: number) =>
      Math.min(toMilliseconds(time), Math.floor((this.duration || Infinity) * 1000) / 1000);
    return { start: within(Math.min(a, b)), end: within(Math.max(a, b)) };
  }

  /** Nothing is played until `placed`, which may seek to where the recording was left. */
  async load(canvas: CanvasView | null, placed?: Promise<void>) {
    const request = ++this.#request;
    const current = () => request === this.#request;
    this.pause();
    this.element.removeAttribute("src");
    this.element.load();
    if (this.#waveformJob) jobs.cancel(this.#waveformJob);
    this.#canvas = canvas;
    [this.#files, this.#copies, this.#frames, this.waveforms] = [[], [], [], []];
    [this.#fileIndex, this.time, this.#loadedDuration] = [-1, 0, 0];
    this.markedIn = this.failure = this.warning = null;
    this.#isOpening = false;
    this.settled = this.framesKnown = this.lacksPicture = this.isCopying = false;
    if (!canvas || !hasContent(canvas) || canvas.state === "changed") return;
    this.#isOpening = true;
    await (this.#readingFrames = this.#openFiles(canvas.key, current, placed));
    for (const [index, { start }] of this.#files.entries()) {
      if (!current()) return;
      const read = (job: string) =>
        call("waveform", { job: (this.#waveformJob = job), canvas: canvas.key, take: index });
      const encoded = await jobs.run(t("player.waveform"), read).catch((error) => {
        if (current()) this.#warn("player.noWaveform", error);
      });
      if (encoded && current())
        this.waveforms = [...this.waveforms, { take: index, start, peaks: readPeaks(encoded) }];
    }
  }

  /** Starts the element on the canvas's files, and reads their frame times. Playing need not wait for those. */
  async #openFiles(canvas: number, current: () => boolean, placed?: Promise<void>) {
    try {
      const files = await call("recording_files", { canvas });
      // A file that can have no copy, such as one on a server, is played as it is.
      const copies = await Promise.all(
        files.map((_, take) => call("viewing_copy", { canvas, take }).catch(() => null)),
      );
      await placed;
      if (!current()) return;
      [this.#files, this.#copies] = [files, copies];
      this.seek(this.time);
    } catch (error) {
      if (current()) [this.failure, this.playing] = [asFailure(error).message, false];
      return;
    }
    for (const [index, { start }] of this.#files.entries()) {
      const frames = await call("frame_times", { canvas, take: index }).catch((error) => {
        if (current()) this.#warn("player.noFrameTimes", error);
      });
      if (!current()) return;
      if (frames) this.#frames = this.#frames.concat(frames.map((time) => start + time));
    }
    // A seek that was made without the frame times may have landed on the edge of a frame.
    if (this.#frames.length > 0 && this.time > 0 && !this.playing) this.seek(this.time);
    this.framesKnown = true;
  }

  #warn(message: "player.noFrameTimes" | "player.noWaveform", error: unknown) {
    const { code, message: cause } = asFailure(error);
    if (code !== "cancelled") this.warning = t(message, { cause });
  }

  seek(time: number) {
    this.time = clamp(time, 0, this.duration || Infinity);
    if (this.time > this.#stopAt) this.#stopAt = Infinity;
    if (this.#files.length === 0) return;
    const index = Math.max(
      0,
      this.#files.findLastIndex(({ start }) => start <= this.time),
    );
    this.settled = false;
    if (index !== this.#fileIndex) {
      this.#fileIndex = index;
      const route = this.copy?.isReady ? "media-copy" : "media";
      this.element.src = `${session.current.content}/${route}/${this.#canvas?.key}/${index}`;
    } else if (this.element.readyState > this.element.HAVE_NOTHING) {
      // A frame's own time lies on the edge of the one before; its middle leaves no doubt.
      const [from, until] = this.currentFrame;
      this.element.currentTime =
        (this.#frames.length > 0 ? (from + until) / 2 : this.time) - this.#start;
    }
  }

  async step(by: 1 | -1) {
    this.pause();
    await this.#readingFrames;
    const [from, until] = this.currentFrame;
    const index = clamp(frameAt(this.#frames, this.time) + by, 0, this.#frames.length - 1);
    this.seek(this.#frames[index] ?? from + by * (until - from));
  }

  play() {
    if (this.failure) return;
    // The element starts by itself once it has a file.
    if (this.#fileIndex < 0) return void (this.playing = this.#isOpening);
    if ((this.element.ended && !this.element.seeking) || this.time >= this.#clipEnd) this.seek(0);
    this.playing = true;
    // It rejects when paused at once, and a real failure comes as an event.
    this.element.play().catch(() => {});
    cancelAnimationFrame(this.#animationFrame);
    const tick = () => {
      this.#readTime();
      const loop = this.#loop;
      if (loop && this.time >= (loop.end ?? Infinity)) this.seek(loop.start);
      else if (this.time >= this.#stopAt) this.#stop();
      else if (this.settled && this.time >= this.#clipEnd) this.#finishFile();
      if (this.playing) this.#animationFrame = requestAnimationFrame(tick);
    };
    tick();
  }

  playRange(start: number, end = Infinity) {
    this.seek(start);
    this.#stopAt = end > start ? end : Infinity;
    this.play();
  }

  #stop() {
    const end = this.#stopAt;
    this.pause();
    this.seek(end);
  }

  #readTime() {
    if (this.settled) this.time = Math.min(this.#start + this.element.currentTime, this.#clipEnd);
  }

  pause() {
    this.#stopAt = Infinity;
    if (!this.playing) return;
    this.element.pause();
    this.#readTime();
    this.playing = false;
    cancelAnimationFrame(this.#animationFrame);
    // So that the picture that stays on screen is exactly the frame that would be marked.
    if (this.#frames.length > 0 && !this.element.ended) this.seek(this.time);
  }

  setSpeed(speed: number) {
    this.element.playbackRate = this.speed = speed;
  }
}

export const playerOf = definePaneState((pane) => new Player(pane));

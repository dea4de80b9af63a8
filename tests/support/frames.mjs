// What the window benchmarks share. Input is made in the page, one event to a frame, since the
// driver's own round trips would take longer than the frames being measured.

export const FRAMES = 40;

/** Runs an async function in the page. */
export async function inPage(driver, script, ...args) {
  await driver.send("POST", "/timeouts", { script: 600_000 });
  const call = `const done = [...arguments].pop(); (${script})(...arguments).then(done, (error) => done({ failed: String(error) }))`;
  const result = await driver.send("POST", "/execute/async", { script: call, args }, 600_000);
  if (result?.failed) throw new Error(result.failed);
  return result;
}

/**
 * Drags from a point, or turns the wheel there. It gives each frame's time in milliseconds (`times`),
 * and what it then takes to be sharp again (`redraw`): the time that the viewer is busy, and otherwise
 * what each frame takes beyond an idle one.
 */
export async function gesture(kind, [x, y], frames) {
  const frame = () => new Promise(requestAnimationFrame);
  const target = document.elementFromPoint(x, y);
  const send = (type, by, buttons) => {
    const init = { clientX: x + by, clientY: y + by / 2, bubbles: true, cancelable: true, buttons };
    target.dispatchEvent(
      new PointerEvent(type, { ...init, pointerId: 1, pointerType: "mouse", isPrimary: true }),
    );
  };
  async function timeOfFrame() {
    const started = performance.now();
    await frame();
    return performance.now() - started;
  }
  const [times, idles] = [[], []];
  while (idles.length < 7) idles.push(await timeOfFrame());
  const idle = idles.toSorted((a, b) => a - b)[3];
  if (kind !== "zoom") send("pointerdown", 0, 1);
  let before = (await frame(), performance.now());
  for (let step = 1; step <= frames; step++) {
    const back = step > frames / 2;
    const wheel = {
      clientX: x,
      clientY: y,
      deltaY: back ? 30 : -30,
      bubbles: true,
      cancelable: true,
    };
    if (kind === "zoom") target.dispatchEvent(new WheelEvent("wheel", wheel));
    else send("pointermove", 4 * (back ? frames - step : step), 1);
    await frame();
    times.push(-before + (before = performance.now()));
  }
  if (kind !== "zoom") send("pointerup", 8, 0);
  let redraw = 0;
  for (let calm = 0, rested = performance.now() + 600; calm < 10 || performance.now() < rested;) {
    const time = await timeOfFrame();
    const isBusy = document.querySelector("[role=application][aria-busy=true]") !== null;
    calm = isBusy || time > 1.5 * idle ? 0 : calm + 1;
    if (calm === 0) redraw += isBusy ? time : time - idle;
  }
  return { times, redraw };
}

/** Presses each key, `pause` milliseconds apart, and gives the times until the frames in which their pages are sharp. */
export async function turnPages(keys, pause) {
  const stage = document.querySelector("[role=application]");
  const times = [];
  for (let started = performance.now(); times.length < keys.length;) {
    await new Promise((resume) => setTimeout(resume, started + pause - performance.now()));
    const [key, before] = [keys[times.length], stage.ariaLabel];
    started = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    // The stage stops being busy after the frame with its last tile has been painted.
    await new Promise((done) => {
      const observer = new MutationObserver(() => {
        if (stage.ariaLabel !== before && stage.ariaBusy === "false") done(observer.disconnect());
      });
      observer.observe(stage, { attributes: true });
    });
    times.push(performance.now() - started);
  }
  return times;
}

/**
 * Milliseconds from a page turn until its picture and all its shapes are on screen (`paint`), and
 * until they can be selected and edited too (`ready`).
 */
export async function turnPage() {
  const frame = () => new Promise(requestAnimationFrame);
  const started = performance.now();
  async function steadily(state) {
    for (let calm = 0; calm < 3;) {
      await frame();
      calm = document.querySelector(`[role=application][${state}]`) ? calm + 1 : 0;
    }
    return performance.now() - started;
  }
  document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown", bubbles: true }));
  const [paint, ready] = await Promise.all(["data-painted=true", "aria-busy=false"].map(steadily));
  return { paint, ready };
}

export function percentile(times, share) {
  return times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1];
}

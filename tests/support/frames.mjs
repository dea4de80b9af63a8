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

/** Drags from a point, or turns the wheel there, and gives each frame's time in milliseconds. */
export async function gesture(kind, [x, y], frames) {
  const frame = () => new Promise(requestAnimationFrame);
  const target = document.elementFromPoint(x, y);
  const send = (type, by, buttons) => {
    const init = { clientX: x + by, clientY: y + by / 2, bubbles: true, cancelable: true, buttons };
    target.dispatchEvent(
      new PointerEvent(type, { ...init, pointerId: 1, pointerType: "mouse", isPrimary: true }),
    );
  };
  const times = [];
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
  await new Promise((rest) => setTimeout(rest, 1500));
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

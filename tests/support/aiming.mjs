// Finding what to point at. These functions run in the page, and see only their arguments.

/**
 * The box of an enabled match in the topmost dialog, or in the window if there is none, once it has
 * stopped moving. A label that is `name` wins over one that starts with it. With `toPress`, its
 * middle must also be uncovered, and a press that misses it after all is swallowed.
 */
export async function aim(selector, name, toPress) {
  const labelOf = (one) => (one.getAttribute("aria-label") ?? one.innerText).trim();
  const topDialog = () => [...document.querySelectorAll("dialog[open]")].at(-1);
  function find() {
    const found = [...(topDialog() ?? document).querySelectorAll(selector)].filter(
      (one) => !one.disabled && labelOf(one).startsWith(name),
    );
    if (toPress && !name && found.length > 1) throw new Error("there are several");
    return found.find((one) => labelOf(one).replace(/…$/, "") === name) ?? found[0];
  }

  const element = find();
  if (!element) throw new Error("there is none");
  element.scrollIntoView({ block: "nearest" });
  const measure = () => JSON.stringify(element.getBoundingClientRect());
  const before = measure();
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  if (find() !== element || measure() !== before) throw new Error("it is still moving");
  const box = JSON.parse(before);
  if (!toPress) return box;

  const onTop = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
  if (!element.contains(onTop)) throw new Error(`it lies under ${onTop?.cloneNode().outerHTML}`);
  const press = (window.press = { hit: null, over: new AbortController(), dialog: topDialog() });
  function guard(event) {
    press.hit ??= element.contains(event.target);
    if (press.hit) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    addEventListener(type, guard, { capture: true, signal: press.over.signal });
  }
  return { ...box, label: labelOf(element) };
}

/** Whether the press that `aim` prepared has landed on its element. */
export function landed() {
  window.press.over.abort();
  return window.press.hit;
}

/** Whether a dialog has opened since that press. */
export function openedDialog() {
  const top = [...document.querySelectorAll("dialog[open]")].at(-1);
  return top !== undefined && top !== window.press.dialog;
}

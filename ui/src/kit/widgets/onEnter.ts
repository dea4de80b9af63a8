// Gives Enter a job of its own in one field of a dialog.
/** For a field in a dialog whose Enter has a job of its own, and does not submit the dialog. */
export function onEnter(run: () => unknown) {
  return (event: KeyboardEvent) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    run();
  };
}

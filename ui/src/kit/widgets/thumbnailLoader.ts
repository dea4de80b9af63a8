// Loads thumbnails and crops two at a time. The web view opens few connections to one server, and
// the tiles of the open page must never wait behind a list of small pictures.
const AT_ONCE = 2;
const waiting = new Set<() => void>();
const loading = new Set<HTMLImageElement>();

function startNext() {
  for (const start of waiting) {
    if (loading.size >= AT_ONCE) return;
    waiting.delete(start);
    start();
  }
}

/** Fetches a picture in its turn. Returns the way to give it up, for a row that was scrolled past. */
export function preload(src: string, done: (loaded: boolean) => void): () => void {
  const image = new Image();
  const release = () => {
    image.onload = image.onerror = null;
    loading.delete(image);
    startNext();
  };
  const start = () => {
    loading.add(image);
    image.src = src;
  };
  image.onload = () => {
    release();
    done(true);
  };
  image.onerror = () => {
    release();
    done(false);
  };
  waiting.add(start);
  startNext();
  return () => {
    waiting.delete(start);
    // Chromium never frees an image whose address was taken away, so only one that is loading loses it.
    if (loading.has(image)) image.removeAttribute("src");
    release();
  };
}

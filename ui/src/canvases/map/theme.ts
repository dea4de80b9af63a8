// The theme's colours and font, for what is drawn on a canvas and so is beyond the reach of CSS.
export const token = (name: string) =>
  getComputedStyle(document.body).getPropertyValue(name).trim();

// The cheapest way across a grid, by Dijkstra's method.

/** A binary heap of cells, cheapest first. A cell may be in it more than once. */
class Frontier {
  #cells: number[] = [];
  #costs: number[] = [];

  push(cell: number, cost: number) {
    const [cells, costs] = [this.#cells, this.#costs];
    let at = cells.length;
    for (let up = (at - 1) >> 1; at > 0 && (costs[up] ?? 0) > cost; up = (at - 1) >> 1) {
      cells[at] = cells[up] ?? 0;
      costs[at] = costs[up] ?? 0;
      at = up;
    }
    cells[at] = cell;
    costs[at] = cost;
  }

  pop(): number | undefined {
    const cells = this.#cells;
    const costs = this.#costs;
    const cheapest = cells[0];
    const cell = cells.pop() ?? 0;
    const cost = costs.pop() ?? 0;
    if (cells.length === 0) return cheapest;
    let at = 0;
    for (let down = 1; down < cells.length; down = 2 * at + 1) {
      if (down + 1 < cells.length && (costs[down + 1] ?? 0) < (costs[down] ?? 0)) down += 1;
      if ((costs[down] ?? 0) >= cost) break;
      cells[at] = cells[down] ?? 0;
      costs[at] = costs[down] ?? 0;
      at = down;
    }
    cells[at] = cell;
    costs[at] = cost;
    return cheapest;
  }
}

/** The eight steps from a cell, as columns and rows. */
export const STEP_X = [1, 1, 0, -1, -1, -1, 0, 1];
export const STEP_Y = [0, 1, 1, 1, 0, -1, -1, -1];

/**
 * The cells from `start` to `end`, numbered row by row. `costOf` prices a step, by its index, into a
 * cell. The way keeps off the grid's rim, so that every cell on it has all its neighbours.
 */
export function cheapestPath(
  [columns, rows]: [number, number],
  start: number,
  end: number,
  costOf: (cell: number, step: number) => number,
): number[] {
  const spent = new Float32Array(columns * rows).fill(Infinity);
  const cameFrom = new Int32Array(columns * rows);
  const settled = new Uint8Array(columns * rows).fill(1);
  for (let row = 1; row < rows - 1; row++)
    settled.fill(0, row * columns + 1, (row + 1) * columns - 1);
  const offsets = STEP_X.map((x, step) => x + columns * (STEP_Y[step] ?? 0));
  const frontier = new Frontier();
  spent[start] = 0;
  for (let cell: number | undefined = start; cell !== end; cell = frontier.pop()) {
    if (cell === undefined) return [start, end];
    if (settled[cell]) continue;
    settled[cell] = 1;
    for (let step = 0; step < 8; step++) {
      const next = cell + (offsets[step] ?? 0);
      if (settled[next]) continue;
      const cost = (spent[cell] ?? 0) + costOf(next, step);
      if (cost >= (spent[next] ?? 0)) continue;
      spent[next] = cost;
      cameFrom[next] = cell;
      frontier.push(next, cost);
    }
  }
  const path = [end];
  for (let cell = end; cell !== start;) path.push((cell = cameFrom[cell] ?? start));
  return path.reverse();
}

// A background from the web. Nothing is fetched until the reader turns it on.

const TILE = 256;
const DEEPEST = 18;

export class Background {
  /** @type {Map<string, HTMLImageElement>} */
  #images = new Map();
  #web;
  #onChange;

  hasFailed = false;

  /**
   * @param {WebMap} web
   * @param {() => void} onChange Called when a tile has come, or has failed.
   */
  constructor(web, onChange) {
    this.#web = web;
    this.#onChange = onChange;
  }

  /**
   * Descends from the world's tile to those of about their own size on the screen, and fits each between three of its corners.
   * @param {Pen} pen
   * @param {View} view
   */
  paint(pen, view) {
    const [left, top, right, bottom] = this.#web.box;
    /** @type {(z: number, x: number, y: number) => void} */
    const visit = (z, x, y) => {
      const side = 2 ** -z;
      if (x * side > right || (x + 1) * side < left || y * side > bottom || (y + 1) * side < top) return;
      const corners = d3.cross([y, y + 1], [x, x + 1], (row, column) => this.#pixel(column * side, row * side, view));
      const [[west = 0, east = 0], [north = 0, south = 0]] = [d3.extent(corners, (at) => at[0]), d3.extent(corners, (at) => at[1])];
      if (side < right - left && (east < 0 || west > view.width || south < 0 || north > view.height)) return;
      if (east - west > 1.5 * TILE && z < DEEPEST) {
        for (const [down, across] of d3.cross([0, 1], [0, 1])) visit(z + 1, 2 * x + across, 2 * y + down);
        return;
      }
      const image = this.#image(z, ((x % 2 ** z) + 2 ** z) % 2 ** z, y);
      if (!image.naturalWidth) return;
      const [[x1, y1], [x2, y2], [x3, y3]] = corners;
      pen.save();
      pen.transform(x2 - x1, y2 - y1, x3 - x1, y3 - y1, x1, y1);
      pen.drawImage(image, 0, 0, 1 + 1 / TILE, 1 + 1 / TILE);
      pen.restore();
    };
    for (const world of [-1, 0, 1]) visit(0, world, 0);
  }

  /**
   * @param {number} z
   * @param {number} x
   * @param {number} y
   */
  #image(z, x, y) {
    const address = this.#web.tiles.address.replaceAll('{z}', `${z}`).replaceAll('{x}', `${x}`).replaceAll('{y}', `${y}`);
    let image = this.#images.get(address);
    if (!image) {
      image = new Image();
      image.onload = image.onerror = () => {
        this.hasFailed = [...this.#images.values()].some((each) => each.complete && !each.naturalWidth);
        this.#onChange();
      };
      image.src = address;
      this.#images.set(address, image);
    }
    return image;
  }

  /**
   * Between the lattice's nodes, or straight on beyond them.
   * @param {number} across
   * @param {number} down
   * @param {View} view
   */
  #pixel(across, down, { x0, y0, scale }) {
    const { box, nodes } = this.#web;
    const side = Math.sqrt(nodes.length / 2);
    const [u, v] = [((across - box[0]) / (box[2] - box[0])) * (side - 1), ((down - box[1]) / (box[3] - box[1])) * (side - 1)];
    const [column, row] = [u, v].map((at) => Math.max(0, Math.min(side - 2, Math.floor(at))));
    /** @type {(line: number, axis: number) => number} */
    const along = (line, axis) => d3.interpolateNumber(nodes[2 * (line * side + column) + axis], nodes[2 * (line * side + column + 1) + axis])(u - column);
    const [x, y] = [0, 1].map((axis) => d3.interpolateNumber(along(row, axis), along(row + 1, axis))(v - row));
    return [x0 + scale * x, y0 - scale * y];
  }
}

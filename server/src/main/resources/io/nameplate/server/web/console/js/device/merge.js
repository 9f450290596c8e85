// @ts-check
// Reads several lists that the server gives a page at a time as one list, newest first.

/** @typedef {{time: string, id: number}} Timed */

/** @template {Timed} T */
export class Merge {
  #size;
  #lists;

  /**
   * @param {((before: number | undefined) => Promise<T[]>)[]} sources each gives its page below an id
   * @param {number} size a page of any other length is a source's last
   */
  constructor(sources, size) {
    this.#size = size;
    this.#lists = sources.map((load) => ({ load, waiting: /** @type {T[]} */ ([]), before: /** @type {number | undefined} */ (undefined), ended: false }));
  }

  get ended() {
    return this.#lists.every(({ ended, waiting }) => ended && waiting.length === 0);
  }

  /** The next page. Nothing is taken unless all sources have answered, so a failure loses nothing. */
  async next() {
    const short = this.#lists.filter(({ ended, waiting }) => !ended && waiting.length < this.#size);
    const pages = await Promise.all(short.map(({ load, before }) => load(before)));
    short.forEach((list, i) => {
      list.waiting.push(...pages[i]);
      list.before = pages[i].at(-1)?.id;
      list.ended = pages[i].length !== this.#size;
    });
    /** @type {T[]} */
    const page = [];
    while (page.length < this.#size) {
      const [newest] = this.#lists
        .map(({ waiting }) => waiting)
        .filter((waiting) => waiting.length > 0)
        .sort(([a], [b]) => Date.parse(b.time) - Date.parse(a.time) || b.id - a.id);
      if (!newest) break;
      page.push(...newest.splice(0, 1));
    }
    return page;
  }
}

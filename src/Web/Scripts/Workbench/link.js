// The way to the program: commands go one at a time, and states and sheets come back.
import { unpack } from 'siting/data.js';

const TOKEN = `token=${encodeURIComponent(new URLSearchParams(location.search).get('token') ?? '')}`;

export const REPORT = `report?${TOKEN}`;

export class Link {
  /** @type {Command[]} The first is on its way. */
  #queue = [];

  /** @type {WorkbenchState | null} */
  state = null;
  isLost = false;

  /** Called whenever there is something new to show. */
  onChange = () => {};

  /** @type {(text: string, isRefusal: boolean) => void} */
  onNotice = () => {};

  /** The user has changed something that the state does not have yet. */
  get isBehind() {
    return this.#queue.some((command) => !['pin', 'unpin', 'stop', 'save', 'export'].includes(command.do));
  }

  /** @type {Send} */
  send = (command) => {
    // Of a drag, only the last value that has not gone out matters.
    const last = this.#queue.at(-1);
    if (this.#queue.length > 1 && last?.do === 'set' && command.do === 'set' && command.continues && last.control === command.control) last.text = command.text;
    else if (this.#queue.push(command) === 1) this.#work();
    this.onChange();
  };

  async listen() {
    for (;;) {
      const state = await this.#ask(`api/state?${TOKEN}&after=${this.isLost ? -1 : (this.state?.frame.version ?? -1)}`);
      this.#take(state);
      if (!state) await new Promise((wake) => setTimeout(wake, 1000));
    }
  }

  async #work() {
    while (this.#queue.length) {
      const reply = await this.#ask(`api/do?${TOKEN}`, { method: 'POST', body: JSON.stringify(this.#queue[0]) });
      this.#queue.shift();
      if (reply?.notice) this.onNotice(reply.notice, reply.isRefused);
      this.#take(reply?.state);
    }
  }

  /**
   * Null if there is no answer.
   * @param {string} address
   * @param {RequestInit} [request]
   */
  async #ask(address, request) {
    const reply = await fetch(address, request).then((got) => (got.ok ? got.json() : null)).catch(() => null);
    this.isLost = reply === null;
    return reply;
  }

  /** @param {WorkbenchState | null | undefined} state */
  #take(state) {
    if (state && state.frame.version >= (this.state?.frame.version ?? 0)) this.state = state;
    this.onChange();
  }
}

/** Holds the last sheet that was fetched for one use. It fetches one at a time, so a search that improves fast is not flooded. */
export class SheetHolder {
  #fetching = '';
  #missing = '';
  #onLoad;

  id = '';

  /** @type {PageData | null} */
  data = null;

  /** @param {() => void} onLoad */
  constructor(onLoad) {
    this.#onLoad = onLoad;
  }

  /**
   * Whether it has that sheet. If not, it asks for it.
   * @param {string} id
   */
  has(id) {
    if (id !== this.id && id !== this.#missing && !this.#fetching) this.#fetch(id);
    return id === this.id;
  }

  /** @param {string | null} id */
  isFetching(id) {
    return id === this.#fetching;
  }

  /** @param {string} id */
  async #fetch(id) {
    this.#fetching = id;
    const text = await fetch(`api/sheets/${id}?${TOKEN}`).then((reply) => (reply.ok ? reply.text() : '')).catch(() => '');
    this.#fetching = '';

    // One that was outdated meanwhile is empty, and a later state names the next.
    if (text) [this.id, this.data, this.#missing] = [id, unpack(text), ''];
    else this.#miss(id);
    this.#onLoad();
  }

  /** @param {string} id */
  #miss(id) {
    this.#missing = id;
    setTimeout(() => {
      this.#missing = '';
      this.#onLoad();
    }, 1000);
  }
}

// The WebSocket to the program, opened anew whenever it is lost.

const FIRST_RETRY = 200;
const LAST_RETRY = 3000;
// The program speaks every 5 s at least, so this much silence is a dead network.
const SILENCE = 12000;

export class ProgramLink {
  #socket;
  #timer;
  #retry = FIRST_RETRY;

  constructor(onMessage, onLost) {
    this.onMessage = onMessage;
    this.onLost = onLost;
    this.#open();
  }

  // Keys are dropped while there is no link: played later, they would do what nobody meant.
  send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #open() {
    const url = new URL(`socket${location.search}`, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    this.#socket = new WebSocket(url);
    this.#socket.onclose = () => this.#lose();
    this.#socket.onmessage = (event) => {
      this.#retry = FIRST_RETRY;
      this.#expectNews();
      this.onMessage(JSON.parse(event.data));
    };
    this.#expectNews();
  }

  #expectNews() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lose(), SILENCE);
  }

  async #lose() {
    clearTimeout(this.#timer);
    this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket.close();
    if (this.#retry === FIRST_RETRY) this.onLost("Reconnecting");
    else this.onLost(await diagnose());
    this.#timer = setTimeout(() => this.#open(), this.#retry);
    this.#retry = Math.min(2 * this.#retry, LAST_RETRY);
  }
}

// A WebSocket does not tell why it was refused, but a plain request does.
async function diagnose() {
  const reasons = { 403: "Restarted: open the new address", 503: "Too many browsers" };
  const options = { signal: AbortSignal.timeout(LAST_RETRY) };
  const response = await fetch(`socket${location.search}`, options).catch(() => null);
  return reasons[response?.status] ?? "Reconnecting";
}

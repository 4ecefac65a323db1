// Keeps a page in step with its event stream, and runs its clocks from the server's.

// The server speaks at least every 4 s.
const SILENCE_MS = 10000;
const RETRY_MS = 2000;

let clock = null;
let heardAt = performance.now();

const two = (number) => String(number).padStart(2, "0");
const now = () => clock.now + (clock.running ? (performance.now() - clock.setAt) / 1000 : 0);
const local = (seconds) => new Date((seconds + clock.offset) * 1000).toISOString().slice(11, 19);

function setClock(value) {
  clock = { ...value, setAt: performance.now() };
}

function span(seconds) {
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes}m ${two(seconds % 60)}s` : `${Math.floor(minutes / 60)}h ${two(minutes % 60)}m`;
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function tick() {
  for (const element of document.querySelectorAll("[data-now]")) write(element, local(now()));
  for (const element of document.querySelectorAll("[data-due]")) {
    const left = Math.ceil(element.dataset.due - now());
    write(element, left > 0 ? span(left) : `${span(-left)} late`);
    element.classList.toggle("late", left <= 0);
    element.classList.toggle("soon", left > 0 && left <= 300);
  }
}

// Replaces a panel, and leaves what the reader had unfolded, scrolled to or focused as it was.
function fill(panel, html) {
  const kept = [...panel.querySelectorAll("[id]")].map(({ id, open, scrollTop }) => ({ id, open, scrollTop }));
  const focused = panel.contains(document.activeElement) && document.activeElement.closest("[id]").id;
  panel.innerHTML = html;
  for (const { id, open, scrollTop } of kept) {
    const element = document.getElementById(id);
    if (element instanceof HTMLDetailsElement) element.open = open;
    if (element && scrollTop) element.scrollTop = scrollTop;
  }
  const element = focused && document.getElementById(focused);
  if (element) (element.querySelector(":scope > summary") ?? element).focus({ preventScroll: true });
}

function showLost(lost) {
  const banner = document.getElementById("lost");
  if (lost && banner.hidden) banner.querySelector("time").textContent = local(clock.now);
  banner.hidden = !lost;
  document.body.classList.toggle("stale", lost);
}

// Each event maps element ids to their new HTML. `then` is given it afterwards.
export function follow(url, then = () => {}) {
  let source, retry;

  function connect() {
    hangUp();
    heardAt = performance.now();
    source = new EventSource(url);
    source.onmessage = (event) => {
      const news = JSON.parse(event.data);
      heardAt = performance.now();
      if (news.clock) setClock(news.clock);
      if (news.title) document.title = news.title;
      for (const [id, html] of Object.entries(news)) {
        const panel = document.getElementById(id);
        if (panel) fill(panel, html);
      }
      showLost(false);
      tick();
      then(news);
    };
    source.onerror = lose;
    // The server's own page says why it is over.
    source.addEventListener("end", () => location.reload());
  }

  function hangUp() {
    clearTimeout(retry);
    source?.close();
    source = null;
  }

  function lose() {
    hangUp();
    showLost(true);
    retry = setTimeout(async () => {
      // EventSource does not tell a refusal from an outage, and gives up for good on a proxy's 502.
      const asked = fetch(location.href, { method: "HEAD", signal: AbortSignal.timeout(SILENCE_MS) });
      if ((await asked.catch(() => null))?.status === 403) location.reload();
      else connect();
    }, RETRY_MS);
  }

  // A browser allows six connections to a host, so a tab that nobody is looking at gives up its own.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) return hangUp();
    document.body.classList.add("stale");
    connect();
  });
  setClock(JSON.parse(document.querySelector("[data-clock]").dataset.clock));
  setInterval(() => {
    if (source && performance.now() - heardAt > SILENCE_MS) lose();
    tick();
  }, 250);
  tick();
  connect();
}

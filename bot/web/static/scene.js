// The status map's slider. At its right-hand end the page follows the search.
const slider = document.getElementById("state");
const address = slider.form.action;
const REFRESH_MS = 10000;
let asked = 0;

async function show() {
  const mine = ++asked;
  const live = slider.value === slider.max;
  let page = null;
  try {
    const response = await fetch(live ? address : `${address}?state=${slider.value}`);
    if (response.ok) page = new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    // Reported below.
  }
  // A slow answer must not undo a later move.
  if (mine !== asked) return;
  document.getElementById("offline").hidden = page !== null;
  if (!page) return;
  for (const id of ["when", "picture", "log"]) {
    const old = document.getElementById(id);
    const fresh = page.getElementById(id);
    if (!old.isEqualNode(fresh)) old.replaceWith(fresh);
  }
  slider.max = page.getElementById("state").max;
  if (live) slider.value = slider.max;
  slider.setAttribute("aria-valuetext", document.getElementById("when").textContent);
}

let waiting;
slider.addEventListener("input", () => {
  asked++;
  clearTimeout(waiting);
  waiting = setTimeout(show, 60);
});
setInterval(() => slider.value === slider.max && !document.hidden && show(), REFRESH_MS);
// After an upload, reloading must not send the file again.
if (location.search.startsWith("?holds")) history.replaceState(null, "", address);

// The drill room. The server draws everything; a control only posts its data attributes.
import { follow } from "./live.js";

const composer = document.getElementById("composer");
const input = composer.elements.text;
const refusal = document.getElementById("refusal");
const dialog = document.querySelector("dialog");
let queue = Promise.resolve();
let suggested = "";

async function post(action) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(action) };
  const answer = await fetch("/room/act", request)
    .then((response) => response.json())
    .catch(() => ({ error: "The drill room did not take that. Is callout demo still running?" }));
  refusal.textContent = answer.error ?? "";
  refusal.hidden = !answer.error;
  if (answer.form) {
    dialog.innerHTML = answer.form;
    dialog.showModal();
  }
  return !answer.error;
}

// In order, so that words are never sent as the member who was chosen before.
const act = (action) => (queue = queue.then(() => post(action)));

document.addEventListener("click", async (event) => {
  const control = event.target.closest("[data-do], [data-draft]");
  if (!control) return;
  const { draft, ...action } = control.dataset;
  if (action.do) await act(action);
  if (draft) {
    input.value = draft;
    input.focus();
  }
});

composer.addEventListener("submit", async (event) => {
  event.preventDefault();
  const text = input.value;
  input.value = "";
  if (!(await act({ do: "say", text }))) input.value ||= text;
});

dialog.addEventListener("submit", (event) => {
  if (event.submitter?.value !== "save") return;
  const { text, label, changes } = event.target.dataset;
  const sent = (field) => (changes === undefined ? field.value || field.dataset.was : field.value !== field.dataset.was);
  const fields = [...event.target.querySelectorAll("[name]")].filter(sent).map((field) => [field.name, field.value]);
  act({ do: "say", text, label: `${label}: saved`, fields: Object.fromEntries(fields) });
});

function show(element, within) {
  const [item, box] = [element.getBoundingClientRect(), within.getBoundingClientRect()];
  if (item.left < box.left || item.right > box.right) within.scrollLeft += item.left - box.left - 40;
  if (item.top < box.top || item.bottom > box.bottom) within.scrollTop += item.top - box.top - 40;
}

follow("/room/events", (news) => {
  if (news.compose) {
    composer.hidden = !news.compose.prompt;
    input.placeholder = news.compose.prompt;
    // What the player has typed is theirs; only the story's own suggestion is replaced.
    if (!input.value || input.value === suggested) input.value = news.compose.draft;
    suggested = news.compose.draft;
  }
  const screen = document.getElementById("screen");
  if (news.screen) screen.scrollTop = screen.querySelector(".thread") ? screen.scrollHeight : 0;
  if (news.stage) document.querySelector(".beside").scrollTop = 0;
  const people = document.getElementById("people");
  if (news.holder) show(people.querySelector("[aria-current=true]"), people);
});

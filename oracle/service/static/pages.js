// Every page works without this. It saves a reload, and keeps the chosen file between tries.

function notice(kind, text) {
  const paragraph = document.createElement("p");
  paragraph.className = `notice ${kind}`;
  paragraph.textContent = text;
  return paragraph;
}

// Fill an element from its namesake in another page of this service.
async function refill(element, address, options) {
  try {
    const answer = await fetch(address, options);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const source = page.getElementById(element.id) ?? page.getElementById("outcome");
    element.replaceChildren(...source.childNodes);
  } catch {
    element.replaceChildren(notice("bad", "The service did not answer. Try again."));
  }
}

for (const element of document.querySelectorAll("[data-later]")) {
  refill(element, element.dataset.later).then(() => delete element.dataset.later);
}

for (const select of document.querySelectorAll(".filters select")) {
  select.addEventListener("change", () => select.form.requestSubmit());
}

document.querySelector("form.upload")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const outcome = document.getElementById("outcome");
  const body = new FormData(form);
  if (body.get("file").size > Number(form.dataset.mostBytes)) {
    outcome.replaceChildren(notice("bad", "The file is over the limit. Compress it, or use the command line."));
    return;
  }
  const button = form.querySelector("button");
  button.disabled = true;
  outcome.replaceChildren(notice("working", "Judging…"));
  await refill(outcome, "/diff", { method: "POST", body });
  button.disabled = false;
  outcome.scrollIntoView({ behavior: "smooth" });
});

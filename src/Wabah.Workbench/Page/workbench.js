// What the server calls in the page, and what the page does by itself.
import { follow, goTo, mark, open, placeSliders, setText } from "./editor.js";
import { attach } from "./figures.js";

async function download(name, reference) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([await reference.arrayBuffer()], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

document.addEventListener("click", async ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    menu.open = menu.querySelector("summary").contains(target);
  }

  if (target.dataset?.copy) {
    await navigator.clipboard.writeText(target.dataset.copy);
    target.classList.add("copied");
    setTimeout(() => target.classList.remove("copied"), 1500);
  }
});

document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    document.getElementById("save")?.click();
  } else if (event.key === "Escape") {
    document.querySelector(".menu[open]")?.removeAttribute("open");
  }
});

// A file that is dropped before the page listens is offered again.
function holdEarlyFile(event) {
  const input = event.target;
  if ("waiting" in input.dataset) {
    event.stopImmediatePropagation();
    setTimeout(() => input.dispatchEvent(new Event("change", { bubbles: true })), 50);
  }
}

document.addEventListener("change", holdEarlyFile, true);

// After a break, the page starts afresh as soon as the server knows it again.
const banner = document.getElementById("components-reconnect-modal");
async function awaitServer() {
  banner.classList.add("shown");
  const reply = await fetch("/alive").catch(() => null);
  reply?.ok ? location.reload() : setTimeout(awaitServer, 1000);
}

function onConnectionDown() {
  document.body.dataset.offline = true;
  setTimeout(awaitServer, 500);
}

window.wabah = { attach, download, follow, goTo, mark, open, placeSliders, setText };
Blazor.start({
  ssr: { disableDomPreservation: true },
  circuit: { reconnectionHandler: { onConnectionDown, onConnectionUp() {} } },
});

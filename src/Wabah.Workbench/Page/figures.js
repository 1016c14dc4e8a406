// Shows a figure's values under the pointer, or at a cursor that the arrow keys move. The server reads them.
const tip = document.body.appendChild(Object.assign(document.createElement("div"), { className: "tip", hidden: true }));
tip.setAttribute("role", "status");
let latest = 0;

function hide() {
  latest++;
  tip.hidden = true;
}

async function show(element, figure, x, y) {
  const svg = element.querySelector("svg");
  const box = svg.getBoundingClientRect();
  const scale = svg.viewBox.baseVal.width / box.width;
  const turn = ++latest;
  const lines = await figure.invokeMethodAsync("Read", (x - box.left) * scale, (y - box.top) * scale);
  if (turn === latest) {
    tip.textContent = lines.join("\n");
    tip.hidden = lines.length === 0;
    tip.style.left = `${x + 14 + tip.offsetWidth < innerWidth ? x + 14 : x - 14 - tip.offsetWidth}px`;
    tip.style.top = `${Math.min(y + 14, innerHeight - tip.offsetHeight - 4)}px`;
  }
}

export function attach(element, figure) {
  if (!(element instanceof Element)) {
    return;
  }

  const cursor = { x: 0.3, y: 0.3 };
  const moves = { ArrowLeft: [-0.01, 0], ArrowRight: [0.01, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
  element.onpointermove = element.onpointerdown = (event) => show(element, figure, event.clientX, event.clientY);
  element.onpointerleave = element.onblur = (event) => event.pointerType !== "touch" && hide();
  element.onkeydown = (event) => {
    if (event.key in moves) {
      event.preventDefault();
      cursor.x = Math.min(1, Math.max(0, cursor.x + moves[event.key][0]));
      cursor.y = Math.min(1, Math.max(0, cursor.y + moves[event.key][1]));
      const box = element.querySelector("svg").getBoundingClientRect();
      show(element, figure, box.left + cursor.x * box.width, box.top + cursor.y * box.height);
    }
  };
}

document.addEventListener("scroll", hide, true);

// Details on hover, search and zoom. Without scripts the page still shows and prints everything.
const chart = document.querySelector(".gantt");
const bars = [...chart.querySelectorAll(".bar")];
const tip = document.getElementById("tip");

for (const bar of bars) {
  bar.dataset.details = bar.title;
  bar.setAttribute("role", "img");
  bar.setAttribute("aria-label", bar.title);
  bar.removeAttribute("title");
}

function showDetails(event) {
  const details = event.target.dataset.details;
  tip.hidden = !details;
  if (!details) return;
  tip.textContent = details;
  tip.style.left = "0";
  const right = document.documentElement.clientWidth - tip.offsetWidth - 8;
  const below = event.clientY + 18 + tip.offsetHeight < innerHeight;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, right))}px`;
  tip.style.top = `${event.clientY + (below ? 18 : -12 - tip.offsetHeight)}px`;
}
chart.addEventListener("pointermove", showDetails);
document.addEventListener("pointerdown", showDetails);
chart.addEventListener("mouseleave", () => { tip.hidden = true; });

document.getElementById("find").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  chart.classList.toggle("searching", wanted !== "");
  for (const bar of bars) {
    const names = bar.dataset.details.split("\n", 2).join("\n").toLowerCase();
    bar.classList.toggle("found", wanted !== "" && names.includes(wanted));
  }
});

let zoom = 1;
for (const [id, factor] of [["wider", 2], ["narrower", 0.5]]) {
  document.getElementById(id).addEventListener("click", () => {
    zoom = Math.min(Math.max(zoom * factor, 1), 32);
    chart.style.setProperty("--zoom", zoom);
    chart.classList.toggle("magnified", zoom >= 4);
  });
}
document.querySelector(".tools").hidden = false;

// Appended to a page under test: uses it as a reader would, and reports what was shown.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();
  const inside = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1
    && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
  const shownBars = all(".bar");
  const seen = {
    title: document.querySelector("h1").textContent,
    bars: shownBars.length,
    labelsInFull: shownBars.filter((bar) => inside(box(bar.firstChild), box(bar))).length,
    labelsCutOff: shownBars.filter((bar) => !inside(box(bar.firstChild), box(bar))
      && box(bar).width > 2 && box(bar.firstChild).top < box(bar).bottom - 1).length,
    overlaps: shownBars.filter((bar) => bar.nextElementSibling
      && box(bar).right > box(bar.nextElementSibling).left + 1.5).length,
    lateBars: all(".bar.late").length,
    lateRows: all("#late tbody tr").length,
    loadRows: all("#loads tbody tr").length,
    listed: all("#lists tbody td:first-child").map((cell) => cell.textContent),
    convergence: all("#convergence svg text").map((text) => text.textContent),
    injected: all("b, img").length,
    fetched: performance.getEntriesByType("resource").length + all("[src], link").length,
    widerThanWindow: document.documentElement.scrollWidth > innerWidth,
  };

  shownBars[0].dispatchEvent(new PointerEvent("pointermove", { bubbles: true }));
  const details = document.getElementById("tip");
  seen.hover = box(details).height > 0 ? details.textContent : null;

  const find = document.getElementById("find");
  find.value = "po-1007";
  find.dispatchEvent(new Event("input"));
  seen.found = all(".bar.found").length;

  const before = box(document.querySelector(".track")).width;
  document.getElementById("wider").click();
  seen.zoom = box(document.querySelector(".track")).width / before;

  parent.postMessage(seen, "*");
})();

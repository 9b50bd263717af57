// Asks for the page's content every two seconds, and draws it anew when it has changed.
(async () => {
  const main = document.querySelector("main");
  for (let shown = null; ; await new Promise((resolve) => setTimeout(resolve, 2000))) {
    const content = await fetch(`${location.origin}/content`).then((response) => response.ok ? response.text() : null).catch(() => null);
    main.style.opacity = content === null ? 0.4 : 1;
    if (content === null || content === shown) continue;
    const top = scrollY;
    main.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.purge(chart));
    main.innerHTML = shown = content;
    drawAll();
    scrollTo(0, top);
  }
})();

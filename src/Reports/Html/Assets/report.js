// Shows the point of the front that the reader points at, or slides to, and marks it in every chart.
const slider = document.getElementById("point");
if (slider) {
  const select = (point) => {
    slider.value = point;
    for (const panel of document.querySelectorAll("[data-panel]")) {
      panel.hidden = panel.dataset.panel !== point;
    }
    for (const dot of document.querySelectorAll("[data-point]")) {
      dot.classList.toggle("chosen", dot.dataset.point === point);
    }
  };
  slider.addEventListener("input", () => select(slider.value));
  document.addEventListener("pointerover", (event) => event.target.dataset?.point && select(event.target.dataset.point));
  select(slider.value);
}

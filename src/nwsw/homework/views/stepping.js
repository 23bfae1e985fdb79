// Steps through the fill and the traceback. page.js defines the names that the scripts share.
const { route } = data;
const lastStep = nodes.length + route.length;
let step = null; // null until a button is pressed

function showStep(requestedStep) {
  step = Math.max(0, Math.min(requestedStep, lastStep));
  const traced = route.slice(0, Math.max(step - nodes.length, 0));
  const onPath = new Set(traced.map((tracebackStep) => tracebackStep.node));
  cells.forEach((cell, index) => {
    cell.classList.toggle("unfilled", index >= step);
    cell.classList.toggle("untraced", !onPath.has(index));
  });
  document.body.classList.toggle("stepping", step < lastStep);
  if (traced.length) pin(traced.at(-1).node);
  else pin(step ? step - 1 : undefined);
  element("growing").textContent = traced.length ? traced.at(-1).rows : "";
  element("status").textContent = traced.length
    ? `Traceback: step ${traced.length} of ${route.length}`
    : `Fill: cell ${step} of ${nodes.length}`;
}

element("start").onclick = () => showStep(0);
element("back").onclick = () => showStep((step ?? lastStep) - 1);
element("next").onclick = () => showStep((step ?? 0) + 1);
element("filled").onclick = () => showStep(nodes.length);
element("end").onclick = () => showStep(lastStep);

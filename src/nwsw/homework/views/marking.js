// Marks a worksheet that a student has filled in. page.js defines the names that the scripts share.
const { minimize } = data;

// Return a typed score in thousandths, or NaN if the text is not a number.
function parseNumber(text) {
  const plain = text.replace(/\s/g, "").replace(/[\u2010-\u2014\u2212]/g, "-").replace(",", ".");
  if (/^[-+]?(inf|infinity|∞)$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
  if (!/^[-+]?(\d+\.?\d{0,3}0*|\.\d{1,3}0*)$/.test(plain)) return NaN;
  return Math.round(Number(plain) * 1000);
}

// Mark the typed values. A wrong value that follows correctly from the student's earlier values
// is a follow-on error, and is shown in another color.
function check(event) {
  const unreachable = minimize ? Infinity : -Infinity;
  const studentValues = [];
  const wrong = [];
  let filled = 0, followOnCount = 0, negated = 0;
  nodes.forEach((node, index) => {
    const totals = node.terms.map(([source, change]) => (source === null ? 0 : studentValues[source]) + change);
    const impliedValue = (minimize ? Math.min : Math.max)(unreachable, ...totals);
    const text = focusTarget(cells[index]).value.trim();
    const typed = text ? parseNumber(text) : NaN;
    const expected = node.value === null ? unreachable : node.value;
    const isWrong = Boolean(text) && typed !== expected;
    studentValues.push(Number.isNaN(typed) ? impliedValue : typed);
    filled += Boolean(text);
    negated += typed === -expected;
    followOnCount += isWrong && typed === impliedValue;
    if (isWrong) wrong.push(index);
    cells[index].classList.toggle("wrong", isWrong && typed !== impliedValue);
    cells[index].classList.toggle("follows", isWrong && typed === impliedValue);
  });
  const empty = nodes.length - filled;
  const emptyNote = empty ? ` ${empty} ${empty === 1 ? "cell" : "cells"} left empty.` : "";
  const [first] = wrong;
  let verdict = `No wrong cell among the ${filled} filled in.`;
  if (wrong.length > 1 && negated === filled) {
    verdict = `Every cell is right but negated: this table is in ${minimize ? "costs" : "scores"}.`;
  } else if (wrong.length) {
    verdict = `The first wrong cell is ${nodes[first].name}: it holds ` +
      `${focusTarget(cells[first]).value.trim()}, and should be ${nodes[first].text}. ` +
      (wrong.length === 1 ? "No other cell is wrong." :
        `Other wrong cells: ${wrong.length - 1}. Of these, ${followOnCount} only ` +
        `${followOnCount === 1 ? "follows" : "follow"} from earlier errors.`);
  }
  // On a touch screen, focus would open the keyboard over the verdict.
  if (wrong.length && event.pointerType !== "touch") focusCell(cells[first]);
  pin(first);
  element("verdict").textContent = filled ? verdict + emptyNote : "The sheet is blank.";
}

function clearVerdict() {
  for (const cell of cells) cell.classList.remove("wrong", "follows");
  element("verdict").textContent = "";
  pinnedIndex = undefined;
  highlightFocusedOrPinned();
}

element("check").onclick = check;
tables.addEventListener("input", clearVerdict);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  check(event);
});

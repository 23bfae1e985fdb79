// Keeps a worksheet's typed values: in the browser's storage, in a CSV file and on paper.
// It uses the names that page.js and marking.js define.
const inputs = [...tables.querySelectorAll("input")]; // table by table, row by row
let clearedValues = null; // what Clear removed, until something is typed

const typedValues = () => inputs.map((input) => input.value);

function showValues(values) {
  inputs.forEach((input, index) => (input.value = values[index] ?? ""));
  clearVerdict();
}

// A browser may forbid storage, or have no room left. The worksheet then works, and says so.
function withStorage(action) {
  try {
    action(localStorage);
    element("unsaved").hidden = true;
  } catch {
    element("unsaved").hidden = false;
  }
}

function store() {
  withStorage((storage) => {
    const values = typedValues();
    if (values.some(Boolean)) storage.setItem(data.storageKey, JSON.stringify(values));
    else storage.removeItem(data.storageKey);
  });
}

function restore() {
  withStorage((storage) => showValues(JSON.parse(storage.getItem(data.storageKey)) ?? []));
}

function offerUndo(values) {
  clearedValues = values;
  element("clear").textContent = values ? "Undo clear" : "Clear";
}

function clearOrUndo() {
  const values = typedValues();
  showValues(clearedValues ?? []);
  offerUndo(values.some(Boolean) ? values : null);
  store();
}

// Write numbers plainly, so that --check reads each one as this page does.
function csvValue(typed) {
  const thousandths = parseNumber(typed);
  if (Number.isNaN(thousandths)) return typed.trim();
  return String(thousandths / 1000).replace("Infinity", "inf");
}

function saveCsv() {
  const values = typedValues().map(csvValue);
  const quoted = (text) => (/[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  // The empty fields of the blank CSV are the cells, in the order of `inputs`.
  const lines = data.blankCsv.map((row) => row.map((field) => quoted(field || values.shift())));
  const text = lines.map((fields) => `${fields.join(",")}\n`).join("");
  const link = document.createElement("a");
  link.href = `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`;
  link.download = "worksheet.csv";
  link.click();
}

element("clear").onclick = clearOrUndo;
element("save").onclick = saveCsv;
tables.addEventListener("input", () => {
  offerUndo(null);
  store();
});
// Follow another tab with the same exercise, whose work this tab would otherwise overwrite.
addEventListener("storage", ({ key }) => {
  if (key !== data.storageKey) return;
  offerUndo(null);
  restore();
});
addEventListener("beforeprint", () => {
  for (const copy of tables.querySelectorAll("[data-copy-of]")) {
    copy.textContent = focusTarget(element(copy.dataset.copyOf)).value;
  }
});
restore();

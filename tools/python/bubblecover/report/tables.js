// A click on a heading sorts its table, and another reverses the order. Empty cells stay last.
document.addEventListener("click", (event) => {
  const heading = event.target.closest("th > button")?.parentElement;
  if (!heading) return;
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

  const collator = new Intl.Collator("en", { numeric: true });
  const isNumeric = heading.classList.contains("number");
  const keyOf = (row) => {
    const cell = row.cells[heading.cellIndex];
    return cell.dataset.value ?? cell.textContent;
  };
  const compare = (a, b) => {
    if (a === "" || b === "") return (a === "") - (b === "");
    return sign * (isNumeric ? (+a > +b) - (+a < +b) : collator.compare(a, b));
  };
  const body = heading.closest("table").tBodies[0];
  body.append(...[...body.rows].sort((a, b) => compare(keyOf(a), keyOf(b))));
});

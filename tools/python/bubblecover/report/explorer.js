// Box plots and cumulative curves of what the controls choose. Names enter only as text nodes.
{
  const element = (name) => document.getElementById(`explore-${name}`);
  const data = JSON.parse(element("data").textContent);
  const checkboxes = [...element("planners").querySelectorAll("input")];
  const SVG_TAGS = ["svg", "g", "path", "rect", "text", "title"];
  const BOX = { width: 460, height: 20, left: 24, right: 410, infinity: 444 };
  const PLOT = { width: 900, height: 380, left: 60, right: 870, top: 12, bottom: 330 };

  const make = (tag, attributes, ...children) => {
    const node = SVG_TAGS.includes(tag)
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  };
  const line = (d, stroke, more = {}) => make("path", { d, stroke, fill: "none", ...more });
  const text = (x, y, content, anchor = "middle") =>
    make("text", { x, y, "text-anchor": anchor }, content);

  const chosenRows = () => {
    const cells = data.cells[element("map").selectedIndex][element("setting").selectedIndex];
    return cells.flatMap((cell, index) => {
      const distribution = cell?.[3][element("measure").selectedIndex];
      if (!distribution || !checkboxes[index].checked) return [];
      const [[trials, safe, solved], [count, finite, quantiles, curve]] = [cell, distribution];
      const box = quantiles.map((value) => value ?? Infinity);
      return [{ ...data.planners[index], trials, safe, solved, count, finite, box, curve }];
    });
  };

  const linearTicks = (low, high) => {
    const power = 10 ** Math.floor(Math.log10((high - low) / 6));
    const step = [1, 2, 5, 10].map((x) => x * power).find((x) => (high - low) / x <= 6);
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  };

  const logTicks = (low, high) => {
    if (high < 10 * low) return linearTicks(low, high).slice(0, high < 3 * low ? 7 : 4);
    const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
    const ticks = [];
    for (let power = first; power <= last; power += Math.ceil((last - first) / 7)) {
      ticks.push(...(high < 150 * low ? [1, 2, 5] : [1]).map((x) => x * 10 ** power));
    }
    return ticks.filter((x) => x >= low && x <= high);
  };

  // On a logarithmic axis, 0 is drawn at the left end.
  const makeAxis = (values, { left, right }) => {
    const isLog = element("log").checked;
    const shown = values.filter((x) => Number.isFinite(x) && (x > 0 || !isLog));
    let low = shown.reduce((a, b) => Math.min(a, b), shown[0] ?? 1);
    let high = shown.reduce((a, b) => Math.max(a, b), low);
    if (high - low <= 1e-4 * high) [low, high] = [0.9 * low, 1.1 * high || 1];
    const scaled = isLog ? Math.log : (x) => x;
    const share = (x) => (scaled(Math.max(x, low)) - scaled(low)) / (scaled(high) - scaled(low));
    const ticks = (isLog ? logTicks : linearTicks)(low, high);
    return { at: (x) => left + (right - left) * share(x), ticks };
  };

  const tickText = (x) =>
    x >= 1e7 || (x > 0 && x < 1e-4)
      ? x.toExponential(1)
      : x.toLocaleString("en", { maximumSignificantDigits: 6 });

  // The same number of decimals in the whole table.
  const makeFormat = (rows, measure) => {
    const least = Math.min(...rows.map((row) => row.box[2]).filter((x) => x > 0), 100);
    const digits = measure.decimals ?? Math.min(2 - Math.floor(Math.log10(least)), 6);
    const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
    return (x) => (x >= 1e9 && x < Infinity ? x.toExponential(2) : x.toLocaleString("en", options));
  };

  const percent = (part, all) =>
    (part > 0 && part < all ? Math.min(Math.max((100 * part) / all, 0.1), 99.9) : (100 * part) / all).toFixed(1);

  const drawBox = (row, axis) => {
    const [p5, p25, p50, p75, p95] = row.box.map((x) => (x < Infinity ? axis.at(x) : BOX.infinity));
    const body = { x: p25, y: 3, width: Math.max(p75 - p25, 1), height: 14 };
    return make(
      "svg",
      { width: BOX.width, height: BOX.height, class: "box" },
      ...axis.ticks.map((x) => line(`M${axis.at(x)} 0V20`, "#e4e4e4")),
      line(`M${p5} 6v8m0-4H${p25}M${p75} 10H${p95}m0-4v8`, row.color),
      make("rect", { ...body, fill: row.color, "fill-opacity": 0.25, stroke: row.color }),
      line(`M${p50} 2v16`, row.color, { "stroke-width": 2.5 }),
    );
  };

  const drawBoxes = (rows, measure, heading) => {
    const axis = makeAxis(rows.flatMap((row) => row.box), BOX);
    const format = makeFormat(rows, measure);
    const columns = [
      ["Trials", (row) => row.trials, (row) => row.trials.toLocaleString("en")],
      ["Safe (%)", (row) => row.safe / row.trials, (row) => percent(row.safe, row.trials)],
      ["Solved (%)", (row) => row.solved / row.trials, (row) => percent(row.solved, row.trials)],
      ["Median", (row) => row.box[2], (row) => format(row.box[2])],
      ["95th percentile", (row) => row.box[4], (row) => format(row.box[4])],
    ].filter((_, index) => index !== 2 || rows.some((row) => row.solved !== row.safe));
    const labels = axis.ticks.map((x) => text(axis.at(x), 34, tickText(x)));
    if (rows.some((row) => row.box[4] === Infinity)) labels.push(text(BOX.infinity, 34, "∞"));
    const head = make(
      "tr",
      {},
      make("th", {}, make("button", {}, "Planner")),
      ...columns.map(([name]) => make("th", { class: "number" }, make("button", {}, name))),
      make("th", {}, make("svg", { width: BOX.width, height: 38 }, text(217, 14, heading), ...labels)),
    );
    const body = rows.map((row) =>
      make(
        "tr",
        {},
        make("td", {}, make("span", { class: "swatch", style: `background:${row.color}` }), row.label),
        ...columns.map(([, key, shown]) => make("td", { class: "number", "data-value": key(row) }, shown(row))),
        make("td", {}, drawBox(row, axis)),
      ),
    );
    return make("table", {}, make("thead", {}, head), make("tbody", {}, ...body));
  };

  const drawCurve = (row, axis, height) => {
    const last = Math.max(row.curve.length - 1, 1);
    const isComplete = row.curve.length === row.finite;
    const steps = row.curve.map((x, index) => {
      const y = height((Math.floor((index * (row.finite - 1)) / last) + 1) / row.count);
      return isComplete ? `H${axis.at(x)}V${y}` : `L${axis.at(x)} ${y}`;
    });
    const start = row.curve.length > 0 ? axis.at(row.curve[0]) : PLOT.left;
    const style = { class: "curve", "stroke-dasharray": row.dashes.join(" ") };
    const path = line(`M${start} ${height(0)}${steps.join("")}H${PLOT.right}`, row.color, style);
    path.append(make("title", {}, row.label));
    return path;
  };

  const drawCurves = (rows, heading) => {
    const { left, right, top, bottom } = PLOT;
    const axis = makeAxis(rows.flatMap((row) => row.curve), PLOT);
    const height = (share) => bottom + (top - bottom) * share;
    return make(
      "svg",
      { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": "Cumulative curves" },
      ...axis.ticks.flatMap((x) => [
        line(`M${axis.at(x)} ${top}V${bottom}`, "#e4e4e4"),
        text(axis.at(x), bottom + 18, tickText(x)),
      ]),
      ...[0, 0.25, 0.5, 0.75, 1].flatMap((share) => [
        line(`M${left} ${height(share)}H${right}`, "#e4e4e4"),
        text(left - 8, height(share) + 4, `${100 * share}`, "end"),
      ]),
      text((left + right) / 2, bottom + 42, heading),
      make("g", { transform: `translate(14 ${height(0.5)}) rotate(-90)` }, text(0, 0, "Safe and at most this (%)")),
      ...rows.map((row) => drawCurve(row, axis, height)),
    );
  };

  const draw = () => {
    const rows = chosenRows();
    const measure = data.measures[element("measure").selectedIndex];
    const unit = measure.unit === "length" ? data.units[element("setting").selectedIndex] : measure.unit;
    const heading = unit ? `${measure.title} (${unit})` : measure.title;
    const isEmpty = rows.length === 0;
    element("boxes").replaceChildren(isEmpty ? "No chosen planner has values here." : drawBoxes(rows, measure, heading));
    element("curves").replaceChildren(isEmpty ? "" : drawCurves(rows, heading));
  };

  const chooseMeasure = () => {
    element("log").checked = data.measures[element("measure").selectedIndex].log;
    draw();
  };

  element("measure").addEventListener("change", chooseMeasure);
  // A map may lack the chosen setting, as when it has another robot.
  element("map").addEventListener("change", () => {
    const hasTrials = data.cells[element("map").selectedIndex].map((cells) => cells.some(Boolean));
    const setting = element("setting");
    if (!hasTrials[setting.selectedIndex]) setting.selectedIndex = Math.max(hasTrials.indexOf(true), 0);
    draw();
  });
  for (const name of ["setting", "log", "planners"]) element(name).addEventListener("change", draw);
  for (const name of ["all", "none"]) {
    element(name).addEventListener("click", () => {
      for (const checkbox of checkboxes) checkbox.checked = name === "all";
      draw();
    });
  }
  chooseMeasure();
}

// The two charts of one key, which share an axis, a cursor and a zoom: features by window, and loss by window.

const MAX_ROWS = 40;
const AXIS_FONT = "12px system-ui, sans-serif";

// uPlot's own labels put the month first. For each least step in milliseconds: the label, then the label of a tick at
// which the year, month, day, hour, minute or second changes, and 1 to add that to the first instead of replacing it.
const DAY = "\n{YYYY}-{MM}-{DD}";
const TIME_LABELS = [
  [365 * 864e5, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * 864e5, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [864e5, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [6e4, "{HH}:{mm}", DAY, null, DAY, null, null, null, 1],
  [1e3, "{HH}:{mm}:{ss}", DAY, null, DAY, null, null, null, 1],
  [0, "{HH}:{mm}:{ss}.{fff}", DAY, null, DAY, null, null, null, 1],
];

const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** The features of the latest window, then those chosen most often, in the order of their names. */
function chooseRows(frames) {
  const counts = new Map();
  for (const frame of frames) {
    const worth = frame === frames.at(-1) ? frames.length : 1;
    for (const name of Object.keys(frame.strengths)) counts.set(name, (counts.get(name) ?? 0) + worth);
  }
  const names = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  const shown = Math.max(MAX_ROWS, Object.keys(frames.at(-1).strengths).length);
  return { rows: names.slice(0, shown).sort(naturalOrder), omitted: Math.max(0, names.length - shown) };
}

/** Places each window at its end, or by its number where the ends do not rise, as when whole matrices are sent. */
function layOut(timeline) {
  const { frames } = timeline;
  const rising = frames.every((frame, i) => i === 0 || frame.end > frames[i - 1].end);
  const timed = rising && timeline.timed;
  const xs = frames.map((frame) => (rising ? frame.end : frame.number + 1));
  const gaps = xs.slice(1).map((x, i) => x - xs[i]).sort((a, b) => a - b);
  const step = gaps[(gaps.length - 1) >> 1] ?? Math.max(1, frames[0].end - frames[0].start);
  // A cell reaches back to the window before it, unless windows are missing between the two.
  const lefts = xs.map((x, i) => (i > 0 && x - xs[i - 1] < 2 * step ? xs[i - 1] : x - step));
  let peak = 0;
  for (const frame of frames) {
    for (const strength of Object.values(frame.strengths)) peak = Math.max(peak, Math.abs(strength));
  }
  // Collinear features can have huge coefficients, which must not wash out all the others.
  const scale = timeline.event.task === "regression" ? Math.min(peak, 1) : peak;
  const unit = timed ? "UTC" : rising ? "row number" : "window number";
  return { timeline, frames, xs, lefts, timed, unit, scale: scale || 1, ...chooseRows(frames) };
}

/** Each value's mean with those just before it. A gap stays a gap. */
function trailingMeans(values, span) {
  return values.map((value, i) => {
    const recent = values.slice(Math.max(0, i + 1 - span), i + 1).filter((v) => v != null);
    return value == null ? null : recent.reduce((a, b) => a + b) / recent.length;
  });
}

/** The top of the loss axis. The holdout loss leaps when the data change, and may leave the chart then. */
function lossCeiling(plot) {
  const [first, last] = plot.series[0].idxs ?? [0, Infinity];
  const sorted = (series) => plot.data[series].slice(first, last + 1).filter((v) => v != null).sort((a, b) => a - b);
  const [holdouts, losses] = [sorted(1), sorted(2)];
  const usual = Math.max(losses.at(-1) ?? 0, holdouts[Math.floor(0.9 * (holdouts.length - 1))] ?? 0);
  return 1.08 * Math.max(usual, Math.min(holdouts.at(-1) ?? 0, 2.5 * usual)) || 1;
}

function shorten(name, width, context) {
  context.font = AXIS_FONT;
  const letters = [...name].slice(0, 60);
  if (context.measureText(name).width <= width) return name;
  while (letters.length > 1 && context.measureText(`${letters.join("")}…`).width > width) letters.pop();
  return `${letters.join("")}…`;
}

class Charts {
  #ruler = document.createElement("canvas").getContext("2d");
  #layout = null;
  #plots = [];
  #shape = "";
  #zoom = null;

  constructor() {
    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width !== width) requestAnimationFrame(() => this.#draw());
      width = contentRect.width;
    }).observe(byId("timeline"));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
  }

  show(timeline) {
    if (timeline.event.key !== this.#layout?.timeline.event.key) this.#zoom = null;
    this.#layout = layOut(timeline);
    this.#describe();
    this.#draw();
  }

  #describe() {
    const { timeline, frames, rows, omitted, scale, unit } = this.#layout;
    byId("scale-name").textContent = timeline.event.task === "regression" ? "standardised coefficient" : "loading";
    byId("scale-low").textContent = formatNumber(-scale, 2);
    byId("scale-high").textContent = formatNumber(scale, 2);
    byId("holdout-legend").hidden = frames.every((frame) => frame.holdoutLoss == null);
    byId("timeline").ariaLabel = `Features selected over ${counted(frames.length, "window")}: ${rows.join(", ")}`;
    const all = counted(timeline.windows, "window");
    const extent =
      timeline.stride > 1 ? `One in ${timeline.stride} of ${all}`
      : frames.length < timeline.windows ? `The last ${formatCount(frames.length)} of ${all}`
      : all;
    byId("history-note").textContent = [
      `${extent}, by ${unit === "window number" ? unit : `end (${unit})`}.`,
      omitted ? `Not shown: ${counted(omitted, "feature")} chosen less often.` : "",
      frames.length > 1 ? "Drag to zoom, double-click to go back." : "",
    ].join(" ");
  }

  #draw() {
    const width = byId("timeline").clientWidth;
    if (!this.#layout || width === 0) return;
    const { frames, rows, xs, lefts, timed } = this.#layout;
    if (this.#zoom && this.#zoom.max <= lefts[0]) this.#zoom = null;
    this.#ruler.font = AXIS_FONT;
    const widest = Math.max(...rows.map((name) => this.#ruler.measureText(name).width), 44);
    this.#layout.margin = Math.ceil(Math.min(widest, 0.28 * width, 220)) + 12;
    // uPlot fixes the kind of an axis when it makes a chart.
    if (this.#shape !== `${timed}`) {
      this.#plots.forEach((plot) => plot.destroy());
      this.#plots = [this.#makeTimeline(width), this.#makeLosses(width)];
      this.#shape = `${timed}`;
    }
    const [features, losses] = this.#plots;
    const rowHeight = Math.max(16, Math.min(30, Math.floor(400 / Math.max(1, rows.length))));
    features.setSize({ width, height: Math.max(1, rows.length) * rowHeight + 8 });
    losses.setSize({ width, height: 190 });
    features.setData([xs, xs.map(() => null)], false);
    // A small slide scores few rows, so among many windows the single holdout losses are only a blur.
    const visible = xs.filter((x) => !this.#zoom || (x >= this.#zoom.min && x <= this.#zoom.max)).length;
    const span = visible > 150 ? Math.round(visible / 40) : 1;
    byId("holdout-name").textContent = span > 1 ? `holdout (mean of ${span})` : "holdout";
    const holdouts = trailingMeans(frames.map((frame) => frame.holdoutLoss), span);
    losses.setData([xs, holdouts, frames.map((frame) => frame.loss)], false);
    for (const plot of this.#plots) plot.setScale("x", this.#zoom ?? { min: lefts[0], max: xs.at(-1) });
  }

  #makeTimeline(width) {
    const rowAxis = {
      splits: () => this.#layout.rows.map((_, row) => row + 0.5),
      values: () => this.#layout.rows.map((name) => shorten(name, this.#layout.margin - 11, this.#ruler)),
      stroke: colour("text"),
      grid: { show: false },
      space: 1,
    };
    return this.#makePlot(byId("timeline"), width, {
      y: { dir: -1, range: () => [0, Math.max(1, this.#layout.rows.length)] },
      axes: [{ show: false }, rowAxis],
      series: [{}],
      draw: (plot) => this.#paintCells(plot),
    });
  }

  #makeLosses(width) {
    // A window without a neighbour has no line, so points show whenever there is room for them.
    const show = (plot) => plot.series[0].idxs[1] - plot.series[0].idxs[0] < plot.bbox.width / (12 * devicePixelRatio);
    const line = (name, lineWidth) => ({ stroke: colour(name), width: lineWidth, points: { show, size: 5, fill: colour(name) } });
    const timeAxis = { grid: { show: false }, size: this.#layout.timed ? 42 : 28, space: 90 };
    if (this.#layout.timed) timeAxis.values = TIME_LABELS;
    else timeAxis.incrs = Array.from({ length: 45 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
    return this.#makePlot(byId("losses"), width, {
      y: { range: (plot) => [0, lossCeiling(plot)] },
      axes: [timeAxis, { values: (_, ticks) => ticks.map((tick) => `${Number(tick.toPrecision(3))}`) }],
      series: [line("holdout", 1.25), line("text", 1.75)],
    });
  }

  #makePlot(parent, width, { y, axes, series, draw = () => {} }) {
    const axis = { font: AXIS_FONT, stroke: colour("muted"), ticks: { show: false }, grid: { stroke: colour("line"), width: 1 } };
    const options = {
      width,
      height: 100,
      ms: 1,
      tzDate: (millis) => uPlot.tzDate(new Date(millis), "Etc/UTC"),
      padding: [8, 36, 0, 0],
      legend: { show: false },
      scales: { x: { time: this.#layout.timed, range: (_, min, max) => [min, max] }, y },
      axes: [{ ...axis, ...axes[0] }, { ...axis, size: () => this.#layout.margin, gap: 8, ...axes[1] }],
      series: [{}, ...series],
      cursor: {
        y: false,
        points: { show: false },
        sync: { key: "windows" },
        drag: { setScale: false },
        bind: { dblclick: () => () => this.#zoomTo(null) },
      },
      hooks: { draw: [draw], setSelect: [(plot) => this.#zoomToSelection(plot)] },
    };
    const plot = new uPlot(options, [[], ...series.map(() => [])], parent);
    plot.over.addEventListener("pointermove", (event) => this.#point(plot, event));
    plot.over.addEventListener("pointerleave", () => (byId("tooltip").hidden = true));
    return plot;
  }

  #zoomToSelection(plot) {
    const { left, width } = plot.select;
    if (width < 4) return;
    const zoom = { min: plot.posToVal(left, "x"), max: plot.posToVal(left + width, "x") };
    // After both charts have seen the selection, which each reads on the old scale.
    queueMicrotask(() => this.#zoomTo(zoom));
  }

  #zoomTo(zoom) {
    this.#zoom = zoom;
    this.#plots.forEach((plot) => plot.setSelect({ left: 0, width: 0 }, false));
    this.#draw();
  }

  #paintCells(plot) {
    const { frames, rows, xs, lefts, scale } = this.#layout;
    const { ctx, bbox } = plot;
    const rowOf = new Map(rows.map((name, row) => [name, row]));
    const pitch = bbox.height / Math.max(1, rows.length);
    const gap = Math.round(1.5 * devicePixelRatio);
    const fill = (row, left, right) =>
      ctx.fillRect(left, Math.round(bbox.top + row * pitch) + gap, right - left, Math.round(pitch) - 2 * gap);
    const [positive, negative, warn] = [colour("positive")(), colour("negative")(), colour("warn")()];
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.fillStyle = colour("band")();
    rows.forEach((_, row) => fill(row, bbox.left, bbox.left + bbox.width));
    frames.forEach((frame, i) => {
      let [left, right] = [lefts[i], xs[i]].map((x) => plot.valToPos(x, "x", true));
      // Whole pixels leave no seams. Cells narrower than a pixel blend instead.
      if (right - left >= 1) [left, right] = [Math.round(left), Math.round(right)];
      else if (frames.length < bbox.width) left = right - 1;
      if (frame.status !== "ok") {
        ctx.globalAlpha = 0.15;
        ctx.fillStyle = warn;
        ctx.fillRect(left, bbox.top, right - left, bbox.height);
      }
      for (const [name, strength] of Object.entries(frame.strengths)) {
        if (!rowOf.has(name)) continue;
        ctx.globalAlpha = 0.22 + 0.78 * Math.min(1, Math.abs(strength) / scale);
        ctx.fillStyle = strength < 0 ? negative : positive;
        fill(rowOf.get(name), left, right);
      }
    });
    ctx.restore();
  }

  #point(plot, event) {
    const { timeline, frames, rows, xs } = this.#layout;
    const box = plot.over.getBoundingClientRect();
    const x = plot.posToVal(event.clientX - box.left, "x");
    const frame = frames[xs.findIndex((end) => end >= x)] ?? frames.at(-1);
    const pointed = plot === this.#plots[0] ? rows[Math.floor(plot.posToVal(event.clientY - box.top, "y"))] : null;
    const line = (name, value, className) => element("div", className, element("span", "", name), element("span", "", value));
    const strongest = Object.entries(frame.strengths)
      .sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))
      .filter(([name], rank) => rank < 12 || name === pointed);
    const tooltip = byId("tooltip");
    tooltip.replaceChildren(
      element("p", "note", formatWindow(frame, timeline.timed)),
      ...strongest.map(([name, strength]) => line(name, formatNumber(strength, 3), name === pointed ? "pointed" : "")),
      frame.status === "ok" ? line("loss", formatNumber(frame.loss), "note") : element("p", "warn", frame.status),
      frame.holdoutLoss == null ? "" : line("holdout loss", formatNumber(frame.holdoutLoss), "note"),
    );
    tooltip.hidden = false;
    const right = event.clientX + 16;
    const left = right + tooltip.offsetWidth < innerWidth - 16 ? right : event.clientX - 16 - tooltip.offsetWidth;
    tooltip.style.left = `${Math.max(0, left)}px`;
    tooltip.style.top = `${Math.max(0, Math.min(event.clientY + 12, innerHeight - tooltip.offsetHeight - 8))}px`;
  }
}

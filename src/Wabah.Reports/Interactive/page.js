// Joins the controls to the solver and the chart.

const byId = id => document.getElementById(id);
const settings = JSON.parse(byId("settings").textContent);
const language = document.documentElement.lang;
const noValue = "–";

// The places of the infectious and of the total of infections among a model's readings.
const infectiousReading = 0;
const totalReading = 1;

// A view of one curve leaves it this much room to grow.
const headroom = 1.25;

const fourDigits = new Intl.NumberFormat(language, { maximumSignificantDigits: 4 });
const wholeNumbers = new Intl.NumberFormat(language, { maximumFractionDigits: 0 });
const years = new Intl.NumberFormat(language, { maximumFractionDigits: 2, useGrouping: false });
const dateStyle = { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
const dates = new Intl.DateTimeFormat(language === "en" ? "en-GB" : language, dateStyle);
const decimalMark = fourDigits.format(0.5)[1];

const chart = new Chart(byId("chart"), settings, formatNumber);
const hiddenCurves = new Set();
let sliders = settings.sliders.slice();
let shown = null;
let pinned = null;
let isUpdateDue = false;

function formatNumber(value) {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) {
    return noValue;
  }
  if (size !== 0 && (size < 1e-4 || size >= 1e13)) {
    return Number(value.toPrecision(3)).toExponential().replace(".", decimalMark);
  }
  return (size >= 1000 ? wholeNumbers : fourDigits).format(value);
}

function formatForTyping(value) {
  const rounded = Number(value.toPrecision(Number.isInteger(value) ? 15 : 5));
  const isTiny = rounded !== 0 && Math.abs(rounded) < 1e-4;
  return (isTiny ? rounded.toExponential() : String(rounded)).replace(".", decimalMark);
}

// Reads 0,5 or 0.5, 1/7 and 60%. Thousands are read as this page prints them: 270.000 in Indonesian, 270,000 in English.
function parseNumber(text) {
  const groupMark = decimalMark === "," ? "." : ",";
  const hasGroups = new RegExp(`^-?[1-9]\\d{0,2}([${groupMark}]\\d{3})+([${decimalMark}]\\d*)?$`);
  const parsePart = part => Number((hasGroups.test(part) ? part.split(groupMark).join("") : part).replace(",", ".") || NaN);
  const [numerator, ...divisors] = text.replace(/\s/g, "").replace(/%$/, "/100").split("/").map(parsePart);
  return divisors.reduce((value, divisor) => value / divisor, numerator);
}

function formatTime(time) {
  if (!settings.calendar) {
    return settings.timesAreYears ? years.format(time) : formatNumber(time);
  }

  const { times, days } = settings.calendar;
  const i = Math.min(times.length - 1, Math.max(1, findRow(times, time)));
  const day = days[i - 1] + ((time - times[i - 1]) / (times[i] - times[i - 1])) * (days[i] - days[i - 1]);
  return dates.format(Math.floor(day + 1e-9) * 24 * 3600 * 1000);
}

// Solves a scenario, and reads off all that the page shows of it.
function compute(scenario, values) {
  const { createModel, describeR0 } = scenarios[scenario];
  const run = solve(createModel, values, settings);
  const samples = [];
  const addSample = (time, state) => samples.push({ time, state, readings: run.read(time, 0, state) });
  let mayHaveJumped = true;
  for (const step of run.steps) {
    if (mayHaveJumped) {
      addSample(step.start, step.before);
    }
    if (settings.method === "adaptive" && run.steps.length < 600) {
      const middle = (step.start + step.end) / 2;
      addSample(middle, step.at(middle));
    }
    addSample(step.end, step.at(step.end));
    mayHaveJumped = run.model.jumpTimes.length > 0;
  }
  addSample(run.time, run.state);

  const readAtEnd = reading => (run.isComplete && reading !== null ? run.read(settings.end)[reading] : NaN);
  return {
    run,
    samples,
    r0: describeR0 && findR0(describeR0, values),
    hasChangingRates: settings.hasChangingRates[scenario],
    isR0Fixed: settings.isR0Fixed[scenario],
    peak: run.isComplete ? findPeak(run, samples, infectiousReading) : null,
    total: readAtEnd(totalReading),
    tally: readAtEnd(settings.tallyReading),
  };
}

function listPoints({ run, samples }, curve) {
  if (!curve.isIncidence) {
    return samples.map(sample => [sample.time, sample.readings[curve.reading]]);
  }

  const reached = curve.times.filter(time => time <= run.time + 1e-9);
  return reached.map((time, i) => [time, run.read(time, curve.periods[i])[curve.reading]]);
}

function listVisibleCurves() {
  const inView = settings.views[byId("view").selectedIndex];
  return inView.filter(index => !hiddenCurves.has(index)).map(index => settings.curves[index]);
}

function listLines(result) {
  return result ? listVisibleCurves().map(curve => ({ curve, points: listPoints(result, curve) })) : [];
}

function findRange(lines) {
  let low = 0;
  let high = 0;
  for (const { curve, points } of lines) {
    for (const value of points.map(point => point[1]).concat(curve.data)) {
      low = Number.isFinite(value) && value < low ? value : low;
      high = Number.isFinite(value) && value > high ? value : high;
    }
  }
  return { low, high };
}

function goesNegative({ samples }) {
  const compartmentsOf = sample => sample.state.slice(0, settings.compartmentCount);
  const noise = 1e-6 * Math.max(...compartmentsOf(samples[0]).map(Math.abs));
  return samples.some(sample => compartmentsOf(sample).some(value => value < -noise));
}

function describe(result) {
  const { r0, peak } = result;
  return {
    r0: formatNumber(r0 ? r0.settled : NaN),
    "r0-at-start": formatNumber(r0 ? r0.atStart : NaN),
    peak: peak ? (peak.isRising ? "≥ " : "") + formatNumber(peak.value) : noValue,
    "peak-time": peak && !peak.isAtEnd ? formatTime(peak.time) : noValue,
    total: formatNumber(result.total),
    tally: formatNumber(result.tally),
  };
}

function showHeadlines() {
  const before = pinned && describe(pinned);
  for (const [id, value] of Object.entries(describe(shown))) {
    byId(id).querySelector("b").textContent = value;
    byId(id).querySelector("small").textContent = before ? before[id] : "";
  }

  const hasChangingRates = [shown, pinned].some(result => result && result.hasChangingRates);
  byId("constant-r0").hidden = hasChangingRates;
  byId("first-r0").hidden = !hasChangingRates;
  byId("r0").hidden = !shown.r0;
  byId("r0-at-start").hidden = ![shown, pinned].some(result => result && result.r0 && differsAtStart(result.r0));
  const lacksR0 = shown.r0 !== null && !Number.isFinite(shown.r0.settled);
  byId("no-r0").hidden = !lacksR0 || shown.isR0Fixed;
  byId("fixed-r0").hidden = !lacksR0 || !shown.isR0Fixed;
  byId("failed").hidden = shown.run.isComplete;
  byId("negative").hidden = mayBeNegative || !goesNegative(shown);
}

function drawCurves() {
  const lines = listLines(shown);
  const { low, high } = findRange(lines);
  const slack = 0.005 * (chart.high - chart.low);
  chart.drawLines(chart.lines, lines);
  showValuesAt(null);
  byId("outgrown").hidden = high <= chart.high + slack && low >= chart.low - slack;
}

function drawAll() {
  const curves = listVisibleCurves();
  chart.drawLines(chart.pinned, listLines(pinned));
  chart.drawData(curves, curves.length > 1);
  byId("data-key").hidden = curves.every(curve => curve.data.length === 0);
  drawCurves();
}

// The axis is set for what is shown and pinned, and for each scenario as the study has it. Sliders never move it.
function fitAxis() {
  const { low, high } = findRange([shown, pinned, ...ownResults].flatMap(listLines));
  chart.cover(low < -1e-6 * high ? low : 0, listVisibleCurves().length > 1 ? high : headroom * high);
  drawAll();
}

function update() {
  isUpdateDue = false;
  shown = compute(byId("scenario").selectedIndex, sliders);
  showHeadlines();
  drawCurves();
}

// However many moves come, the model is solved once for each frame.
function requestUpdate() {
  if (!isUpdateDue) {
    isUpdateDue = true;
    requestAnimationFrame(update);
  }
}

function showLegend() {
  const inView = settings.views[byId("view").selectedIndex];
  settings.curves.forEach((_, index) => {
    byId(`curve-${index}`).hidden = !inView.includes(index);
    byId(`curve-${index}`).setAttribute("aria-pressed", !hiddenCurves.has(index));
  });
}

function showValuesAt(time) {
  const isInRun = time !== null && time <= shown.run.time;
  chart.showPointer(isInRun ? time : null);
  byId("pointer-time").textContent = isInRun ? (settings.calendar ? "" : "t = ") + formatTime(time) : "";
  settings.curves.forEach((curve, index) => {
    const row = Math.min(curve.times.length - 1, findRow(curve.times, time));
    const readings = isInRun && (curve.isIncidence ? shown.run.read(curve.times[row], curve.periods[row]) : shown.run.read(time));
    byId(`curve-${index}`).querySelector("small").textContent = readings ? formatNumber(readings[curve.reading]) : "";
  });
}

function showSlider(index, writesNumber) {
  const [number, range] = byId(`slider-${index}`).querySelectorAll("input");
  const scenario = byId("scenario").selectedIndex;
  const isUsed = settings.usesSlider[scenario][index];
  const value = isUsed ? sliders[index] : settings.setValues[scenario][index];
  range.value = value === null ? sliders[index] : value;
  range.disabled = !isUsed;
  number.disabled = !isUsed;
  byId(`slider-${index}`).querySelector(".unused").hidden = isUsed;
  if (writesNumber) {
    number.value = value === null ? noValue : formatForTyping(value);
    number.removeAttribute("aria-invalid");
  }
}

function showSliders() {
  sliders.forEach((_, index) => showSlider(index, true));
}

function connectSlider(index) {
  const [number, range] = byId(`slider-${index}`).querySelectorAll("input");
  range.addEventListener("input", () => {
    sliders[index] = range.valueAsNumber;
    showSlider(index, true);
    requestUpdate();
  });
  number.addEventListener("input", () => {
    const value = parseNumber(number.value);
    number.setAttribute("aria-invalid", !Number.isFinite(value));
    if (Number.isFinite(value)) {
      sliders[index] = value;
      showSlider(index, false);
      requestUpdate();
    }
  });
  number.addEventListener("change", () => showSlider(index, true));
}

function pin(result) {
  pinned = result;
  byId("pin").firstChild.hidden = pinned !== null;
  byId("pin").lastChild.hidden = pinned === null;
  showHeadlines();
  drawAll();
}

function reset() {
  sliders = settings.sliders.slice();
  hiddenCurves.clear();
  byId("scenario").selectedIndex = 0;
  byId("view").selectedIndex = settings.firstView;
  shown = ownResults[0];
  showSliders();
  showLegend();
  pin(null);
  fitAxis();
}

function connectControls() {
  sliders.forEach((_, index) => connectSlider(index));
  settings.curves.forEach((_, index) => {
    byId(`curve-${index}`).addEventListener("click", () => {
      if (!hiddenCurves.delete(index) && listVisibleCurves().length > 1) {
        hiddenCurves.add(index);
      }
      showLegend();
      fitAxis();
    });
  });
  byId("view").addEventListener("change", () => {
    showLegend();
    fitAxis();
  });
  byId("scenario").addEventListener("change", () => {
    showSliders();
    update();
  });
  byId("pin").addEventListener("click", () => pin(pinned ? null : shown));
  byId("reset").addEventListener("click", reset);
  byId("fit-axis").addEventListener("click", fitAxis);
  byId("chart").addEventListener("pointerdown", event => showValuesAt(chart.timeAt(event.clientX)));
  byId("chart").addEventListener("pointermove", event => showValuesAt(chart.timeAt(event.clientX)));
  
  // A finger would hide what it points at, so its values stay until something changes.
  byId("chart").addEventListener("pointerleave", event => event.pointerType === "mouse" && showValuesAt(null));
  new ResizeObserver(() => {
    chart.drawAxes();
    drawAll();
  }).observe(byId("chart"));
}

const ownResults = scenarios.map((_, scenario) => compute(scenario, settings.sliders));
const mayBeNegative = ownResults.some(goesNegative);
byId("needs-browser").remove();
byId("play").hidden = false;
byId("total").hidden = Number.isNaN(ownResults[0].total);
byId("tally").hidden = settings.tallyReading === null;
chart.cover(0, 1);
reset();
connectControls();

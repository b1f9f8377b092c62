"use strict";
// The chart and the bars, which share one axis of time.

const day = 86_400_000;

class Axis {
  /** @param {number[]} times At least one. */
  constructor(times) {
    const first = times.reduce((one, other) => Math.min(one, other));
    this.last = times.reduce((one, other) => Math.max(one, other));
    const length = Math.max(this.last - first, day);
    this.begin = first - length * 0.04;
    this.end = first + length * 1.02;
  }

  /** From 0 to 100. @param {number} time */
  share(time) {
    return Math.min(100, Math.max(0, (100 * (time - this.begin)) / (this.end - this.begin)));
  }

  /** @param {HTMLElement} mark @param {number} time */
  put(mark, time) {
    mark.style.left = `${this.share(time)}%`;
    return mark;
  }

  /** At most five round dates, with their names. */
  ticks() {
    const days = (this.end - this.begin) / day;
    const months = [1, 2, 3, 6, 12, 24, 60, 120, 600].find((step) => days / (30.4 * step) <= 5) ?? 12_000;
    const start = new Date(this.begin);
    const first = Math.floor((12 * start.getUTCFullYear() + start.getUTCMonth()) / months) + 1;
    const times = [0, 1, 2, 3, 4, 5].map((tick) =>
      days < 45
        ? (Math.floor(this.begin / day) + 1 + tick * Math.ceil(days / 4)) * day
        : Date.UTC(2000, (first + tick) * months - 24_000),
    );
    const digits = days < 45 ? 10 : months < 12 ? 7 : 4;
    return times
      .filter((time) => this.share(time) < 92)
      .map((time) => ({ time, name: new Date(time).toISOString().slice(0, digits) }));
  }
}

/** @param {string} tag @param {Record<string, string>} attributes */
function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/**
 * Dates can go back along first parents, and then the curve waits.
 * @param {Axis} axis
 * @param {{time: number, matches: number}[]} counts
 */
function curve(axis, counts) {
  const peak = counts.reduce((most, count) => Math.max(most, count.matches), 1);
  let reached = 0;
  let steps = "M0 100";
  for (const { time, matches } of counts) {
    reached = Math.max(reached, axis.share(time));
    steps += `H${reached.toFixed(2)}V${(100 - (100 * matches) / peak).toFixed(2)}`;
  }
  steps += `H${axis.share(axis.last).toFixed(2)}`;
  const picture = shape("svg", {
    "viewBox": "0 0 100 100",
    "preserveAspectRatio": "none",
    "role": "img",
    "aria-label": `Matches over time, at most ${peak}`,
  });
  picture.append(
    shape("path", { class: "area", d: `${steps}V100Z` }),
    shape("path", { class: "line", d: steps }),
  );
  return [picture, element("span", "peak", `Matches over time, at most ${peak.toLocaleString("en")}`)];
}

/**
 * The first and last that have the snippet are named, and then the roundest others for which there is room.
 * @param {Axis} axis
 * @param {Ref[]} tags
 * @param {Set<string>} holding
 */
function releaseMarks(axis, tags, holding) {
  const shown = tags.filter((tag) => tag.time >= axis.begin && tag.time <= axis.end);
  const held = shown.filter((tag) => holding.has(tag.name));
  /** @type {(tag: Ref, className: string) => string} */
  const classes = (tag, className) => (holding.has(tag.name) ? `${className} holds` : className);
  // Of those that would lie on each other, one that has the snippet is drawn.
  const apart = new Map([...shown, ...held].map((tag) => [Math.round(3 * axis.share(tag.time)), tag]));
  const marks = [...apart.values()].map((tag) => {
    const mark = axis.put(element("span", classes(tag, "release")), tag.time);
    mark.title = visible(tag.name);
    return mark;
  });
  /** @type {(tag: Ref) => number} */
  const oddness = (tag) => tag.name.replace(/(\.0)+$/, "").length;
  /** @type {Ref[]} */
  const named = [];
  for (const tag of [
    ...held.slice(0, 1),
    ...held.slice(-1),
    ...[...shown].sort((one, other) => oddness(one) - oddness(other)),
  ]) {
    /** @type {(other: Ref) => boolean} */
    const isClear = (other) =>
      Math.abs(axis.share(other.time) - axis.share(tag.time)) >
      4 + 1.1 * (other.name.length + tag.name.length);
    if (tag.name.length <= 14 && named.every(isClear)) named.push(tag);
  }
  return [
    ...marks,
    ...named.map((tag) => axis.put(element("span", classes(tag, "release-name"), tag.name), tag.time)),
  ];
}

/**
 * @param {Axis} axis
 * @param {{time: number, matches: number}[]} counts
 * @param {Ref[]} tags
 * @param {Set<string>} holding
 */
function chart(axis, counts, tags, holding) {
  const years = axis.ticks().map(({ time, name }) => axis.put(element("span", "year", name), time));
  return element(
    "div",
    "chart",
    ...years,
    ...(counts.length > 0 ? curve(axis, counts) : []),
    ...releaseMarks(axis, tags, holding),
  );
}

/** @param {Axis} axis @param {{kind: string, time: number}[]} events @param {boolean} isAlive */
function bar(axis, events, isAlive) {
  const times = events.map((event) => event.time).sort((one, other) => one - other);
  const begin = times[0] ?? axis.last;
  const end = isAlive ? axis.last : (times.at(-1) ?? axis.last);
  const line = axis.put(element("span", isAlive ? "bar alive" : "bar"), begin);
  line.style.width = `${axis.share(end) - axis.share(begin)}%`;
  const apart = new Map(
    events.map((event) => [`${event.kind} ${Math.round(axis.share(event.time))}`, event]),
  );
  return [
    line,
    ...[...apart.values()].map(({ kind, time }) => axis.put(element("span", `dot ${kind}`), time)),
  ];
}

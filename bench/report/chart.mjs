import { parse, View } from "vega";
import { compile } from "vega-lite";

/** @import { EngineResult, Results } from "../types/harness.js" */

/**
 * Shapes differ as well as colours, for readers who cannot tell the colours apart. In drawing order: ours on top.
 * @type {Record<string, { colour: string, shape: string }>}
 */
const STYLES = {
  limit: { colour: "#24292f", shape: "M-.2,-1.5H.2V1.5H-.2Z" },
  esbuild: { colour: "#9aa0a6", shape: "square" },
  terser: { colour: "#e69f00", shape: "triangle-up" },
  closure: { colour: "#009e73", shape: "diamond" },
  nextafter: { colour: "#cc79a7", shape: "cross" },
  auto: { colour: "#54aeff", shape: "square" },
  tuned: { colour: "#0969da", shape: "circle" },
  ours: { colour: "#0969da", shape: "circle" },
};

const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128];
const FINE_TICKS = [0.5, 0.8, 1, 1.25, 1.5, 2, 3];

/**
 * The many `auto` rows appear only as their means, which keeps the chart to one screen.
 * @param {EngineResult} engine
 */
function pointsOf({ title, version, rows, means }) {
  const lines = [
    ...rows.filter((row) => !row.name.startsWith("auto-")),
    ...means.map((mean) => ({ name: `Mean: ${mean.title}`, cells: mean.cells })),
  ];
  return lines.flatMap(({ name, cells }) =>
    Object.keys(STYLES).flatMap((column) => {
      const cell = cells[column];
      return cell && "speed" in cell ? [{ engine: `${title} ${version}`, row: name, column, speed: cell.speed }] : [];
    }),
  );
}

/** @param {Results} results */
function specOf(results) {
  const points = results.engines.flatMap(pointsOf);
  const speeds = [1, ...points.map((point) => point.speed)];
  const domain = [Math.min(...speeds) / 1.2, Math.max(...speeds) * 1.2];
  const isNarrow = domain[1] / domain[0] < 6;
  const columns = results.columns.filter((column) => column in STYLES);
  /** @param {"colour" | "shape"} key */
  const styled = (key) => ({
    field: "column",
    title: null,
    scale: { domain: columns, range: columns.map((column) => STYLES[column][key]) },
  });
  const labelFontWeight = { expr: "indexof(datum.value, 'Mean') === 0 ? 'bold' : 'normal'" };
  const dots = {
    mark: { type: "point", filled: true, size: 64, opacity: 0.9 },
    encoding: {
      x: {
        field: "speed",
        type: "quantitative",
        scale: { type: "log", domain, nice: false },
        axis: {
          title: null,
          values: isNarrow ? FINE_TICKS : TICKS,
          labelExpr: isNarrow ? "datum.value" : "datum.value < 1 ? '1/' + 1 / datum.value : datum.value",
          labelFlush: false,
          labelOverlap: false,
          labelFontSize: 10,
        },
      },
      y: { field: "row", sort: null, axis: { title: null, grid: true, labelLimit: 0, labelFontWeight } },
      color: styled("colour"),
      shape: styled("shape"),
    },
  };
  const baseline = { mark: { type: "rule", color: "#57606a" }, encoding: { x: { datum: 1, type: "quantitative" } } };
  return {
    title: {
      text: "Speed as a multiple of the same code built by plain tsc",
      subtitle: `Further right is faster. Means are geometric. ${results.machine}.`,
      anchor: "start",
      offset: 12,
    },
    data: { values: points },
    facet: { column: { field: "engine", sort: [...new Set(points.map((point) => point.engine))], title: null } },
    spec: { width: 180, height: { step: 18 }, layer: [{ transform: [{ sample: 1 }], ...baseline }, dots] },
    padding: 12,
    config: {
      aria: false,
      legend: { orient: "top", labelFontSize: 12 },
      axis: { gridColor: "#eaeef2", labelFontSize: 11 },
      header: { labelFontSize: 12, labelFontWeight: "bold" },
    },
  };
}

/** @param {Results} results */
export function toSvg(results) {
  return new View(parse(compile(specOf(results)).spec), { renderer: "none" }).toSVG();
}

// Draws charts with plotly.js, which is fetched when the first is needed.

import { go } from "../route.js";
import { fill, h } from "../ui/dom.js";
import { failed } from "../ui/feedback.js";
import { colour } from "./palette.js";

/** @typedef {typeof import("plotly.js")} Library */
/** @typedef {Record<string, unknown>} Trace A point whose `customdata` is an address is a link. */
/** @typedef {{xaxis?: object, yaxis?: object} & Record<string, unknown>} Layout */

/** @type {Promise<Library> | undefined} */
let library;
/** What frees each chart that is drawn. @type {Map<HTMLElement, () => void>} */
const drawn = new Map();

function load() {
  library ??= new Promise((resolve, reject) => {
    const script = h("script", { src: "dashboard/plotly.js" });
    script.addEventListener("load", () => resolve(Reflect.get(window, "Plotly")));
    script.addEventListener("error", () => {
      library = undefined;
      reject(new Error("The charting library could not be loaded from the server."));
    });
    document.head.append(script);
  });
  return library;
}

/** plotly.js reads tags, entities and `%{...}` in labels, so all text of a user's goes through this.
 * @param {string} text */
export const label = (text) => text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);

/** @param {string} text */
export const titled = (text) => ({ title: { text, standoff: 10 } });

/** @param {Layout} layout */
function themed(layout) {
  const [line, text, surface] = [colour("line"), colour("text"), colour("surface")];
  const axis = { gridcolor: line, linecolor: line, zeroline: false, automargin: true, exponentformat: "SI" };
  const family = getComputedStyle(document.body).fontFamily;
  return {
    font: { family, size: 12, color: colour("muted") },
    paper_bgcolor: surface,
    plot_bgcolor: surface,
    margin: { l: 10, r: 12, t: 28, b: 10 },
    hovermode: "closest",
    // On a touch screen a drag should scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    hoverlabel: { bgcolor: surface, bordercolor: colour("muted"), font: { family, color: text }, align: "left" },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemsizing: "constant" },
    modebar: { bgcolor: surface, color: colour("muted"), activecolor: text },
    ...layout,
    xaxis: { ...axis, ...layout.xaxis },
    yaxis: { ...axis, ...layout.yaxis },
  };
}

/**
 * @param {string} description What the chart shows, for those who cannot see it.
 * @param {Trace[]} traces @param {Layout} layout @param {number} [height]
 */
export function chart(description, traces, layout, height = 320) {
  const element = h("div", { class: "chart", role: "figure", "aria-label": description });
  element.style.height = `${height}px`;
  /** @param {{points: {customdata?: unknown}[]}} event */
  const follow = ({ points: [point] }) => {
    if (typeof point?.customdata === "string" && point.customdata.startsWith("#/")) go(point.customdata);
    return false;
  };
  const draw = async () => {
    const plotly = await load();
    await new Promise(requestAnimationFrame);
    if (!element.isConnected) return;
    fill(element);
    /** @type {object} */
    const config = { displaylogo: false, showTips: false, modeBarButtons: [["toImage", "resetScale2d"]] };
    const plot = await plotly.newPlot(element, traces, /** @type {object} */ (themed(layout)), config);
    plot.on("plotly_click", follow);
    // Its own handler would zoom in, where a click here walks down the tree.
    plot.on(/** @type {"plotly_click"} */ ("plotly_icicleclick"), follow);
    let width = element.clientWidth;
    const observer = new ResizeObserver(() => {
      if (element.clientWidth > 0 && element.clientWidth !== width) plotly.relayout(element, { autosize: true });
      width = element.clientWidth;
    });
    observer.observe(element);
    drawn.set(element, () => {
      observer.disconnect();
      plotly.purge(element);
    });
  };
  const attempt = () => void draw().catch((error) => fill(element, failed(error, attempt)));
  attempt();
  return element;
}

/** Frees the charts that have left the page. */
export function releaseCharts() {
  for (const [element, release] of drawn) {
    if (element.isConnected) continue;
    release();
    drawn.delete(element);
  }
}

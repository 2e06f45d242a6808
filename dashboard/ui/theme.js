// Light and dark. The system decides until the user does.

import { refresh } from "../route.js";
import { h } from "./dom.js";

const NAME = "oddmer-theme";
const system = matchMedia("(prefers-color-scheme: dark)");

const isDark = () => (localStorage.getItem(NAME) ?? (system.matches ? "dark" : "light")) === "dark";

/** Applies the theme, and gives the button that changes it. Charts hold their colours, so a change redraws. */
export function themeSwitch() {
  const button = h("button", { type: "button", class: "quiet", id: "theme" });
  const apply = () => {
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    button.textContent = isDark() ? "Light" : "Dark";
    button.ariaLabel = `${button.textContent} theme`;
  };
  const redraw = () => {
    apply();
    refresh();
  };
  button.addEventListener("click", () => {
    if (isDark() === system.matches) localStorage.setItem(NAME, isDark() ? "light" : "dark");
    else localStorage.removeItem(NAME);
    redraw();
  });
  system.addEventListener("change", redraw);
  apply();
  return button;
}

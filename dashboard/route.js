// The address of a view: its name and all its settings, after the # so that no word is too long for it.

/** @typedef {Record<string, string | number | null | undefined>} Settings Empty values are left out. */

/** @param {Settings} settings */
export function queryString(settings) {
  const given = Object.entries(settings).filter(([, value]) => (value ?? "") !== "");
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text && `?${text}`;
}

/** @param {string} view @param {Settings} [settings] */
export const href = (view, settings = {}) => `#/${view}${queryString(settings)}`;

/** @returns {{view: string, settings: Record<string, string>}} */
export function current() {
  const [, view, query] = /^#?\/?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { view: view || "genomes", settings: Object.fromEntries(new URLSearchParams(query)) };
}

/** The address of this view with some settings changed. @param {Settings} changes */
export function changed(changes) {
  const { view, settings } = current();
  return href(view, { ...settings, ...changes });
}

/** Draws the view again from fresh replies. */
export const refresh = () => void dispatchEvent(new Event("refresh"));

/** @param {string} address */
export function go(address) {
  if (address === location.hash) refresh();
  else location.hash = address;
}

/** A setting that counts something, such as an offset. @param {string | undefined} text */
export const wholeNumber = (text) => (/^\d{1,15}$/.test(text ?? "") ? Number(text) : 0);

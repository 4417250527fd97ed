// Builds elements. Text is only ever added as text, so nothing that a user wrote can be markup.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[]} Child */
/** @typedef {Record<string, Exclude<Leaf, Node> | true | EventListener>} Traits */

/**
 * Replaces what is in `parent`. Children that are false, null or undefined are left out.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  const content = document.createDocumentFragment();
  for (const child of children.flat()) {
    if (child === false || child === null || child === undefined) continue;
    content.append(typeof child === "number" ? String(child) : child);
  }
  parent.replaceChildren(content);
}

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Traits} traits attributes, and listeners such as `onclick`
 * @param {Child[]} children
 */
function furnished(element, traits, children) {
  for (const [name, value] of Object.entries(traits)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== null && value !== undefined)
      element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Traits} traits
 * @param {Child[]} children
 */
export function html(tag, traits = {}, ...children) {
  return furnished(document.createElement(tag), traits, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Traits} traits
 * @param {Child[]} children
 */
export function svg(tag, traits = {}, ...children) {
  return furnished(document.createElementNS("http://www.w3.org/2000/svg", tag), traits, children);
}

/**
 * @param {string} name of an asset
 * @returns {Promise<unknown>}
 */
export function loadStyle(name) {
  return new Promise((resolve) =>
    document.head.append(
      html("link", {
        rel: "stylesheet",
        href: new URL(`../${name}`, import.meta.url).href,
        onload: resolve,
        onerror: resolve,
      }),
    ),
  );
}

/**
 * The page's heading, which also names its tab.
 * @param {string} text
 */
export function pageTitle(text) {
  document.title = `${text} · riskbound`;
  return html("h1", {}, text);
}

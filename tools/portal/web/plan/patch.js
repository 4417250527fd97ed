// Brings controls up to date in place, so that focus, typing and a click under way all survive.

import { html } from "../common/dom.js";

/**
 * An element that is kept also keeps its listeners. So whatever a listener holds on to must show in
 * the `name` or `data-key` of its element or of one around it, or be a button's label.
 * @type {(node: Node) => string}
 */
function keyOf(node) {
  if (!(node instanceof Element)) return node.nodeName;
  const key = node.getAttribute("data-key") ?? node.getAttribute("name");
  return `${node.nodeName} ${key ?? (node instanceof HTMLButtonElement ? node.textContent : "")}`;
}

/** @type {(old: Node, fresh: Node) => void} */
function update(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  const isBeingTyped =
    old === document.activeElement &&
    !old.hasAttribute("aria-invalid") &&
    old.getAttribute("value") === fresh.getAttribute("value");
  const value = fresh instanceof HTMLSelectElement ? fresh.value : "";
  for (const name of old.getAttributeNames())
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes)
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  updateChildren(old, fresh);
  if (old instanceof HTMLSelectElement) old.value = value;
  if (old instanceof HTMLInputElement && old.type !== "file") {
    old.checked = old.defaultChecked;
    if (!isBeingTyped) old.value = old.defaultValue;
  }
}

/** @type {(parent: Element, fresh: Element) => void} */
function updateChildren(parent, fresh) {
  const wanted = [...fresh.childNodes];
  const keys = new Set(wanted.map(keyOf));
  for (const old of [...parent.childNodes]) if (!keys.has(keyOf(old))) old.remove();
  let next = parent.firstChild;
  for (const node of wanted) {
    if (next !== null && keyOf(next) === keyOf(node)) {
      update(next, node);
      next = next.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  }
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/** @type {(parent: Element, ...children: import("../common/dom.js").Child[]) => void} */
export function patch(parent, ...children) {
  updateChildren(parent, html("div", {}, ...children));
}

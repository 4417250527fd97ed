import { call } from "../common/api.js";
import { action, field } from "../common/controls.js";
import { fill, html, pageTitle } from "../common/dom.js";

/** @param {HTMLElement} main */
export function show(main) {
  const name = html("input", { autocomplete: "username", autocapitalize: "none", required: true });
  const password = html("input", {
    type: "password",
    autocomplete: "current-password",
    required: true,
  });
  const signIn = async () => {
    await call("POST", "/api/session", { name: name.value, password: password.value });
    const next = new URLSearchParams(location.search).get("next") ?? "";
    location.replace(/^(\/\w[\w.]*)+$/.test(next) ? next : "/"); // never to another site
  };
  main.className = "narrow";
  fill(
    main,
    pageTitle("Sign in"),
    html("p", {}, "riskbound puts guaranteed bounds on accident risk."),
    html(
      "form",
      { onsubmit: action(signIn) },
      field("Name", name),
      field("Password", password),
      html("button", { class: "primary" }, "Sign in"),
    ),
    html(
      "p",
      { class: "faint" },
      "The portal's administrator makes accounts, and resets passwords. If you have just started " +
        "the portal, your name and password are in the window where you started it.",
    ),
  );
  name.focus();
}

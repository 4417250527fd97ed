import { call } from "../common/api.js";
import { action, field } from "../common/controls.js";
import { fill, html, pageTitle } from "../common/dom.js";

/** @param {PageContext} context */
export async function show({ main, session }) {
  const [old, chosen, again] = ["current-password", "new-password", "new-password"].map(
    (autocomplete) => html("input", { type: "password", autocomplete, required: true }),
  );
  const change = async () => {
    if (chosen.value !== again.value) throw new Error("The two new passwords differ.");
    await call("POST", "/api/password", { old_password: old.value, password: chosen.value });
    location.replace("/");
  };
  main.className = "narrow";
  fill(
    main,
    pageTitle("Choose a password"),
    session.must_change_password &&
      html("p", {}, "The password that you were given is temporary. Choose one of your own."),
    html(
      "form",
      { onsubmit: action(change) },
      html("input", { hidden: true, autocomplete: "username", value: session.name }),
      field("Present password", old),
      field("New password", chosen, "At least 10 characters. Several words make a good one."),
      field("New password again", again),
      html("button", { class: "primary" }, "Change the password"),
    ),
  );
  old.focus();
}

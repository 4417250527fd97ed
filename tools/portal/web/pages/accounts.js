// The administrator's page: accounts, their roles, and the outlines behind the map.

import { call } from "../common/api.js";
import { outlinesOf } from "../common/base_map.js";
import { action, announce, button, field, filePicker, table } from "../common/controls.js";
import { fill, html, pageTitle } from "../common/dom.js";

/** @type {Role[]} */
const roles = ["owner", "reviewer", "administrator"];

/** @param {Role[]} held */
function roleBoxes(held) {
  const boxes = roles.map((role) =>
    html("input", { type: "checkbox", checked: held.includes(role) }),
  );
  return {
    element: html(
      "span",
      { class: "boxes" },
      boxes.map((box, i) => html("label", {}, box, ` ${roles[i]}`)),
    ),
    chosen: () => roles.filter((_, i) => boxes[i].checked),
  };
}

/** @param {File[]} files */
async function uploadOutlines([file]) {
  const wrong = new Error("This is not a GeoJSON map in degrees of longitude and latitude.");
  let map;
  let bounds;
  try {
    map = JSON.parse(await file.text());
    bounds = outlinesOf(map).getBounds();
  } catch {
    throw wrong;
  }
  if (!bounds.isValid() || bounds.getSouth() < -90 || bounds.getNorth() > 90) throw wrong;
  await call("PUT", "/api/backdrop", {
    type: "FeatureCollection",
    features: map.features ?? [map],
  });
  announce("The maps now show these outlines.");
}

function outlinesCard() {
  const clear = async () => {
    await call("PUT", "/api/backdrop", { type: "FeatureCollection", features: [] });
    announce("The maps now show no outlines.");
  };
  return html(
    "section",
    { class: "card" },
    html("h2", {}, "Outlines on the map"),
    html(
      "p",
      {},
      "The portal fetches no map from the network. Give it your region's districts, " +
        "rivers or roads as a GeoJSON file of up to 4 MB. Reviewers then see them behind the " +
        "cases, and owners can click on them to give a position.",
    ),
    html(
      "p",
      { class: "row" },
      filePicker("Upload outlines", {}, uploadOutlines),
      button("Remove the outlines", clear),
    ),
  );
}

/** @param {PageContext} context */
export async function show({ main, session }) {
  const list = html("div");
  const secret = html("div", { role: "status" });

  /** @param {{ name: string, password: string }} made */
  const showPassword = ({ name, password }) => {
    fill(
      secret,
      html(
        "p",
        { class: "notice" },
        `The temporary password of ${name} is `,
        html("code", { class: "password" }, password),
        ". Pass it on now, as it is not shown again. They choose their own when they sign in.",
      ),
    );
    secret.scrollIntoView({ block: "nearest" });
  };

  /** @param {Account} account */
  const rowOf = (account) => {
    const address = `/api/accounts/${account.id}`;
    const isOwn = account.id === session.id;
    /** @param {Partial<Account>} fields */
    const change = async (fields) => {
      await call("PATCH", address, fields).catch(async (error) => {
        await refresh();
        throw error;
      });
      if (isOwn) location.assign(fields.roles?.includes("administrator") ? "/accounts" : "/");
      else await refresh();
    };
    const reset = async () => {
      if (!confirm(`Sign ${account.name} out, and give them a new password?`)) return;
      showPassword(await call("POST", `${address}/password`));
      await refresh();
    };
    const boxes = roleBoxes(account.roles);
    boxes.element.addEventListener(
      "change",
      action(() => change({ roles: boxes.chosen() })),
    );
    const state = account.must_change_password ? "has a temporary password" : "active";
    return [
      account.name + (isOwn ? " (you)" : ""),
      boxes.element,
      account.is_disabled ? "disabled" : state,
      !isOwn &&
        html(
          "span",
          { class: "boxes" },
          button("Reset the password", reset),
          button(account.is_disabled ? "Enable" : "Disable", () =>
            change({ is_disabled: !account.is_disabled }),
          ),
        ),
    ];
  };

  const refresh = async () => {
    /** @type {{ accounts: Account[] }} */
    const { accounts } = await call("GET", "/api/accounts");
    fill(list, table(["Name", "Roles", "State", ""], accounts.map(rowOf)));
  };

  const name = html("input", { required: true, maxlength: 60, autocomplete: "off" });
  const newRoles = roleBoxes(["owner"]);
  const add = async () => {
    const made = await call("POST", "/api/accounts", {
      name: name.value,
      roles: newRoles.chosen(),
    });
    name.value = "";
    await refresh();
    showPassword(made);
  };

  await refresh();
  fill(
    main,
    pageTitle("Accounts"),
    html(
      "p",
      {},
      "An ",
      html("b", {}, "owner"),
      " keeps cases, gets their verdicts and submits them. A ",
      html("b", {}, "reviewer"),
      " sees all that is submitted, and decides on it. An ",
      html("b", {}, "administrator"),
      " manages the accounts, and sees no cases.",
    ),
    !session.roles.includes("owner") &&
      html(
        "p",
        { class: "notice" },
        "To try the portal yourself, tick “owner” and “reviewer” in your own row.",
      ),
    list,
    html(
      "section",
      { class: "card" },
      html("h2", {}, "Add an account"),
      html(
        "form",
        { class: "row", onsubmit: action(add) },
        field("Name", name),
        newRoles.element,
        html("button", { class: "primary" }, "Add the account"),
      ),
      secret,
    ),
    outlinesCard(),
  );
}

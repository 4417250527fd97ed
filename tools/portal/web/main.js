// Shows the page that the address names.

import { call, loadSession } from "./common/api.js";
import { button } from "./common/controls.js";
import { fill, html, loadStyle } from "./common/dom.js";

/** @type {[RegExp, () => Promise<{ show: (context: PageContext) => Promise<void> }>, string?][]} */
const pages = [
  [/^\/password$/, () => import("./pages/password.js")],
  [/^\/cases$/, () => import("./pages/cases.js")],
  [/^\/cases\/\d+$/, () => import("./case/page.js"), "case/style.css"],
  [/^\/cases\/\d+\/plan$/, () => import("./plan/page.js"), "plan/style.css"],
  [/^\/review$/, () => import("./review/ranking.js")],
  [/^\/review\/districts$/, () => import("./review/districts.js")],
  [/^\/review\/map$/, () => import("./review/map.js")],
  [/^\/accounts$/, () => import("./pages/accounts.js")],
];

/** @type {[Role, string, string][]} */
const menu = [
  ["owner", "/cases", "My cases"],
  ["reviewer", "/review", "Submitted cases"],
  ["reviewer", "/cases", "My trial copies"],
  ["administrator", "/accounts", "Accounts"],
];

/** @param {Session} session */
function linksOf(session) {
  if (session.must_change_password) return [];
  return menu
    .filter(([role]) => session.roles.includes(role))
    .filter(([, path], i, own) => own.findIndex((link) => link[1] === path) === i);
}

/** @param {Session} session */
function showHeader(session) {
  const signOut = async () => {
    await call("DELETE", "/api/session").catch((error) => {
      if (error.status !== 401) throw error;
    });
    location.assign("/sign-in");
  };
  fill(
    /** @type {HTMLElement} */ (document.querySelector("header")),
    html("b", {}, "riskbound"),
    linksOf(session).map(([, href, label]) => {
      const isHere =
        href === "/review" ? location.pathname.startsWith(href) : location.pathname === href;
      return html("a", { href, "aria-current": isHere && "page" }, label);
    }),
    html("a", { class: "account", href: "/password", title: "Change your password" }, session.name),
    button("Sign out", signOut),
  );
}

/** @param {HTMLElement} main */
async function showPage(main) {
  const path = location.pathname;
  if (path === "/sign-in") return (await import("./pages/sign_in.js")).show(main);
  const page = pages.find(([pattern]) => pattern.test(path));
  const [session, module] = await Promise.all([
    loadSession(),
    page?.[1](),
    page?.[2] && loadStyle(page[2]),
  ]);
  showHeader(session);
  if (session.must_change_password && path !== "/password") return location.replace("/password");
  if (path === "/") return location.replace(linksOf(session)[0][1]);
  if (module === undefined) {
    throw new Error(
      path.includes("/outputs/")
        ? "There is no such document. If the case is yours and has changed, run it again."
        : "There is nothing at this address.",
    );
  }
  return module.show({ main, session, id: Number(path.split("/")[2]) });
}

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
showPage(main).catch((error) => {
  fill(
    main,
    html("p", { class: "notice error" }, error.message),
    html("a", { href: "/" }, "Go to the first page"),
  );
});
// A page from the browser's memory would show a case as it was, even after signing out.
window.addEventListener("pageshow", (event) => {
  if (event.persisted) location.reload();
});

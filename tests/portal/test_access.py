"""Every route, by every kind of user, on every kind of case."""

import json
import re
import sqlite3
from contextlib import closing

import pytest
from portal import PLACE, ROOT, Server, User, riskbound

SIGNED_IN = {"keeper", "other owner", "trier", "other reviewer", "admin", "demoted", "newcomer"}
EVERYONE = SIGNED_IN | {"stranger", "disabled", "signed out"}
SETTLED = SIGNED_IN - {"newcomer"}
OWNERS = {"keeper", "other owner"}
REVIEWERS = {"trier", "other reviewer"}

# Who may use a route of a case, by the kind of case. "demoted" has a draft, and is no owner now.
READERS = {"draft": {"keeper"}, "submitted": {"keeper"} | REVIEWERS, "trial": {"trier"}}
EDITORS = {"draft": {"keeper"}, "trial": {"trier"}}
DECIDERS = {"submitted": REVIEWERS}

ALLOWED = {
    "GET /assets/{name}": EVERYONE,
    "GET /sign-in": EVERYONE,
    "POST /api/session": EVERYONE,
    "GET /": SIGNED_IN,
    "GET /password": SIGNED_IN,
    "GET /api/session": SIGNED_IN,
    "DELETE /api/session": SIGNED_IN,
    "POST /api/password": SIGNED_IN,
    "GET /cases": SETTLED,
    "GET /api/cases": SETTLED,
    "GET /api/vocabulary": SETTLED,
    "GET /api/backdrop": SETTLED,
    "POST /api/cases": OWNERS,
    "POST /api/cases/upload": OWNERS,
    "GET /review": REVIEWERS,
    "GET /review/districts": REVIEWERS,
    "GET /review/map": REVIEWERS,
    "GET /api/review/cases": REVIEWERS,
    "GET /api/review/districts": REVIEWERS,
    "GET /api/review/points": REVIEWERS,
    "GET /accounts": {"admin"},
    "GET /api/accounts": {"admin"},
    "POST /api/accounts": {"admin"},
    "PATCH /api/accounts/{id}": {"admin"},
    "POST /api/accounts/{id}/password": {"admin"},
    "PUT /api/backdrop": {"admin"},
    "GET /cases/{id}": READERS,
    "GET /cases/{id}/plan": READERS,
    "GET /cases/{id}/outputs/{name}": READERS,
    "GET /api/cases/{id}": READERS,
    "GET /api/cases/{id}/run": READERS,
    "GET /api/cases/{id}/archive": READERS,
    "GET /api/cases/{id}/files/{name}": READERS,
    "PATCH /api/cases/{id}": EDITORS,
    "DELETE /api/cases/{id}": EDITORS,
    "PUT /api/cases/{id}/details": EDITORS,
    "PUT /api/cases/{id}/files/{name}": EDITORS,
    "DELETE /api/cases/{id}/files/{name}": EDITORS,
    "POST /api/cases/{id}/check": EDITORS,
    "POST /api/cases/{id}/run": EDITORS,
    "DELETE /api/cases/{id}/run": EDITORS,
    "POST /api/cases/{id}/copy": {"draft": {"keeper"}, "submitted": {"keeper"}},
    "POST /api/cases/{id}/submit": {"draft": {"keeper"}},
    "POST /api/cases/{id}/trial": DECIDERS,
    "POST /api/cases/{id}/decisions": DECIDERS,
}
SECRET = "Quince Street"


class World:
    def __init__(self, server):
        self.server = server
        roles = {"keeper": "owner", "other owner": "owner", "demoted": "owner", "disabled": "owner",
                 "trier": "reviewer", "other reviewer": "reviewer"}
        users = self.users = {name: server.add_user(name, role) for name, role in roles.items()}
        admin = users["admin"] = server.admin
        made = admin.call("POST", "/api/accounts",
                          {"name": "newcomer", "roles": ["owner", "reviewer", "administrator"]})
        users["newcomer"] = User(server).sign_in("newcomer", made["password"])
        users["stranger"] = User(server)
        self.script = re.search('/assets/(.*js)', admin.send("GET", "/").body.decode())[1]
        users["signed out"] = User(server).sign_in("keeper")
        assert users["signed out"].send("DELETE", "/api/session").status == 200
        self.spare = admin.call("POST", "/api/accounts", {"name": "spare", "roles": ["owner"]})
        self.submitted = users["keeper"].submit(self.draft_of(users["keeper"]))
        self.cases = {"submitted": self.submitted, "lost": self.draft_of(users["demoted"]),
                      "absent": {"id": 99999, "revision": 1}}
        for name, change in [("demoted", {"roles": ["administrator"]}),
                             ("disabled", {"is_disabled": True})]:
            admin.call("PATCH", f"/api/accounts/{users[name].id}", change)
        self.renew("draft")
        self.renew("trial")

    @staticmethod
    def draft_of(user):
        case = user.put(user.start(title=SECRET), "notes.txt", SECRET)
        user.call("PUT", f"/api/cases/{case['id']}/details", PLACE)
        return case

    def renew(self, kind):
        user = self.users["keeper" if kind == "draft" else "trier"]
        self.cases[kind] = (self.draft_of(user) if kind == "draft" else
                            user.call("POST", f"/api/cases/{self.submitted['id']}/trial"))
        user.run(self.cases[kind])

    def send(self, user, route, case, headers=None):
        """With a body that serves for any route."""
        method, pattern = route.split()
        name = (self.script if "assets" in pattern else
                "report.html" if "outputs" in pattern else "notes.txt")
        path = pattern.format(id=(case or self.spare)["id"], name=name)
        revision = (case or {}).get("revision", 0)
        body = {**PLACE, "revision": revision, "changes": [], "examples_are_true": True,
                "decision": "accepted", "comment": "Seen.", "template": "formulas", "title": "New",
                "name": "made by the test", "roles": ["owner"], "features": []}
        if "backdrop" in path:
            body["type"] = "FeatureCollection"
        return user.send(method, f"{path}?revision={revision}", None if method == "GET" else body,
                         headers)

    def contents(self):
        with closing(sqlite3.connect(self.server.folder / "portal.sqlite")) as database:
            tables = database.execute("SELECT name FROM sqlite_schema WHERE type = 'table'")
            return [database.execute(f"SELECT * FROM {name}").fetchall()
                    for (name,) in tables.fetchall()]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("access")) as server:
        yield World(server)


def trials_of(route):
    """Each kind of case for the route, with those who may use it there."""
    allowed = ALLOWED[route]
    if isinstance(allowed, set):
        return [(None, allowed | {"demoted"} if "admin" in allowed else allowed)]
    return [(kind, allowed.get(kind, set()))
            for kind in ("draft", "submitted", "trial", "lost", "absent")]


def test_every_route_is_tried_here_and_is_in_the_manual():
    routes = json.loads(riskbound("serve", "--routes", "--json").stdout)["routes"]
    assert sorted(routes) == sorted(ALLOWED)
    manual = (ROOT / "docs/portal-routes.md").read_text()
    assert [route for route in routes if f"`{route}`" not in manual] == []


def test_everyone_else_is_refused_and_changes_nothing(world):
    before = world.contents()
    for route in ALLOWED:
        for kind, allowed in trials_of(route):
            for name in EVERYONE - allowed:
                answer = world.send(world.users[name], route, world.cases.get(kind))
                if name not in SIGNED_IN:
                    expected = {401 if "/api/" in route else 303}
                elif kind is None or name == "newcomer":
                    expected = {403}
                else:  # one who may not read a case cannot tell that it exists
                    expected = {403, 409} if name in READERS.get(kind, ()) else {404}
                assert answer.status in expected, (route, kind, name)
                assert SECRET.encode() not in answer.body
    assert world.contents() == before


def test_no_change_is_made_by_a_forged_request(world):
    before = world.contents()
    forgeries = [{"X-CSRF-Token": None}, {"Origin": "http://elsewhere.example"}, {"Origin": "null"},
                 {"Origin": "http://127.0.0.1:1"}]
    for route in [route for route in ALLOWED if not route.startswith("GET")]:
        borrowed = [{"X-CSRF-Token": world.users["other owner"].token}, {"X-CSRF-Token": "none"}]
        for kind, allowed in trials_of(route):
            for name in allowed - {"other owner"}:
                for headers in forgeries + (borrowed if allowed != EVERYONE else []):
                    answer = world.send(world.users[name], route, world.cases.get(kind), headers)
                    assert answer.status == 403, (route, kind, name, headers)
    assert world.contents() == before


def test_lists_hold_only_what_one_may_see(world):
    def listed(name, path):
        return {case["id"] for case in world.users[name].call("GET", path)["cases"]}
    ids = {kind: case["id"] for kind, case in world.cases.items()}
    for name in ("other owner", "other reviewer", "admin", "demoted"):
        assert listed(name, "/api/cases") & set(ids.values()) == set()
    assert listed("keeper", "/api/cases") & set(ids.values()) == {ids["draft"], ids["submitted"]}
    assert listed("trier", "/api/review/cases") & set(ids.values()) == {ids["submitted"]}


def test_those_who_may_are_let_in(world):
    # These are sent no password, or a name that is taken. So to get so far is to be let in.
    unfit = {"POST /api/session": 400, "POST /api/password": 400, "POST /api/accounts": 409}
    world.send(world.users["admin"], "POST /api/accounts", None)
    for route in sorted(ALLOWED, key=lambda route: route == "DELETE /api/session"):
        for kind, allowed in trials_of(route):
            for name in allowed:
                answer = world.send(world.users[name], route, world.cases.get(kind))
                assert answer.status == unfit.get(route, 200), (route, kind, name, answer.body)
            if kind in EDITORS and allowed and not route.startswith("GET"):
                world.renew(kind)

"""Keeping, changing and freezing a case and its files."""

import io
import random
import sqlite3
import tomllib
import zipfile
from contextlib import closing
from decimal import Decimal

import pytest
from portal import PLACE, ROOT, Server, api, file_path, riskbound

MARKUP = '<img src=x onerror="alert(1)">'


def values(case):
    return tomllib.loads(case["text"], parse_float=Decimal)


def leaves(node, path=()):
    if "items" not in node:
        return [(path, node)]
    return [leaf for i, item in enumerate(node["items"])
            for leaf in leaves(item, (*path, i if node["kind"] == "list" else item["key"]))]


def holder(tree, path):
    return holder(tree[path[0]], path[1:]) if len(path) > 1 else tree


AWKWARD = '''# é, and a comment
"title" = 'Ünï # not a comment' # one
site.latitude = 1.50
point = { a = 1, "b c" = [1, 2], d = { e = "€" }, f = -2e3 }
rows = [ { x = true }, { x = """two
lines""" } ]   # last

[Inputs]
\ttabbed\t=\t0x10
list = [
  1,  # inside
  2,
]
[[outer]]
a = 1
[[outer.inner]]
b = 2
[other]
[[outer]]
a = 3'''


@pytest.mark.parametrize("text", [AWKWARD] + [
    (ROOT / "cases" / name).read_text()
    for name in ("templates/launch.toml", "templates/site.toml", "tank-binned.toml",
                 "three-storey-school.toml")], ids=len)
def test_a_change_alters_just_its_own_value(owner, text):
    chance = random.Random(1)
    case = owner.upload(text)
    for path, node in leaves(case["tree"]):
        read = tomllib.loads("v = " + node["toml"], parse_float=Decimal)["v"]
        assert read == holder(values(case), path)[path[-1]]
    for _ in range(4):
        wanted = values(case)
        changes = []
        for path, _ in chance.sample(leaves(case["tree"]), 6):
            toml = chance.choice(['0.10000000000000000000001', '"ж \\" # x"', '[1, [2]]'])
            holder(wanted, path)[path[-1]] = tomllib.loads(f"v = {toml}", parse_float=Decimal)["v"]
            changes.append({"path": path, "toml": toml})
        case = owner.change(case, *changes)
        assert values(case) == wanted
    comments = [line for line in text.splitlines() if line.startswith("#")]
    assert [line for line in case["text"].splitlines() if line.startswith("#")] == comments


def test_keys_and_tables_come_and_go(owner):
    case = owner.upload(AWKWARD)
    wanted = values(case)
    del wanted["Inputs"]["list"]
    wanted["Inputs"]["new one"] = wanted["point"]["g"] = wanted["other"]["h"] = wanted["top"] = 1
    wanted.update(fresh={"a": 1, "b": 1}, rows=[{"y": 2}], outer=[{"name": "n", "z": 3}, {"z": 4}])
    added = [["inputs", "new one"], ["point", "g"], ["other", "h"], ["top"], ["fresh", "a"],
             ["fresh", "b"]]
    tables = {"path": ["outer"], "tables": [{"z": "3", "name": "'n'"}, {"z": "4"}]}
    case = owner.change(
        case, {"path": ["inputs", "list"], "toml": None}, {"path": ["no", "such"], "toml": None},
        *[{"path": path, "toml": "1"} for path in added], tables,
        {"path": ["rows"], "tables": [{"y": "2"}]})
    assert values(case) == wanted
    assert owner.change(case, tables)["text"] == case["text"]
    assert "outer" not in values(owner.change(owner.load(case), {"path": ["outer"], "tables": []}))


@pytest.mark.parametrize("change", [
    {"path": ["inputs", "tabbed"], "toml": "1\nsmuggled = 2"},
    {"path": ["inputs", "tabbed"], "toml": "1,5"},
    {"path": ["point", "a"], "toml": "1 # the rest of the line"},
    {"path": ["point", "a"], "toml": None},
    {"path": ["outer", 7, "a"], "toml": "1"},
    {"path": ["outer"], "toml": "1"},
    {"path": [], "toml": "1"},
    {"path": ["title"]},
    "no change"], ids=str)
def test_changes_are_made_together_or_not_at_all(owner, change):
    case = owner.upload(AWKWARD)
    changes = [{"path": ["site", "latitude"], "toml": "2"}, change]
    answer = owner.send("PATCH", api(case), {"revision": case["revision"], "changes": changes})
    assert answer.status == 400
    assert owner.load(case) == case


def test_one_window_does_not_undo_another(owner):
    old = owner.start()
    new = owner.change(old, {"path": ["inputs", "presence"], "toml": "1"})
    stale = {"revision": old["revision"], "changes": []}
    for method, path in [("PATCH", api(old)), ("POST", api(old, "run")),
                         ("POST", api(old, "submit")),
                         ("PUT", f"{file_path(old, 'case.toml')}?revision={old['revision']}")]:
        assert owner.send(method, path, stale).status == 409
    assert owner.load(old) == new


def test_text_that_is_not_toml_is_kept_with_its_error(owner):
    case = owner.put(owner.start(), "case.toml", "title = 'a'\ndistance = 5 m\n")
    assert (case["tree"], case["problem"]["line"]) == (None, 2)
    assert "goes in quotes" in owner.run(case)["problem"]["cause"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_case_in_another_encoding_reads_the_same(owner, encoding):
    text = riskbound("new", "building-fire").stdout.replace("A school with", "Средняя школа с")
    content = text.replace("\n", "\r\n").encode(encoding)
    case = owner.upload(content)
    assert case["text"] == text
    assert owner.send("GET", file_path(case, "case.toml")).body == content


def test_files_come_back_as_they_were(owner):
    files = {"план 1.png": bytes(range(256)), "empty.csv": b"", "a+b%20#.html": MARKUP.encode()}
    case = owner.upload(AWKWARD, files)
    for name, content in files.items():
        answer = owner.send("GET", file_path(case, name))
        assert answer.body == content and "html" not in answer.headers["Content-Type"]
        assert answer.headers["Content-Disposition"].startswith("attachment")
        assert answer.headers["Content-Security-Policy"].startswith("sandbox;")
    archive = zipfile.ZipFile(io.BytesIO(owner.send("GET", api(case, "archive")).body))
    assert {name: archive.read(name) for name in archive.namelist()} == {
        **files, "case.toml": AWKWARD.encode()}
    for name in ("../up", "a/b", "a\\b", "..", ".hidden", "a\0b", "a\r\nb", "x" * 201, "CASE.toml"):
        answer = owner.send("PUT", f"{file_path(case, name)}?revision={case['revision']}", b"x")
        assert answer.status in (400, 409), name
    assert owner.load(case) == case


def test_storage_is_limited(tmp_path):
    with Server(tmp_path, "--storage", 1) as server:
        user = server.add_user("hoarder", "owner")
        case = user.upload(AWKWARD, {"large": bytes(600_000)})
        assert user.send("POST", api(case, "copy")).status == 413
        assert user.call("GET", "/api/cases")["total"] == 1
        user.call("DELETE", f"{file_path(case, 'large')}?revision={case['revision']}")
        user.call("POST", api(case, "copy"))
        user.call("DELETE", api(case))
        with closing(sqlite3.connect(tmp_path / "portal.sqlite")) as database:
            assert database.execute("SELECT bytes FROM contents").fetchall() == [
                (AWKWARD.encode(),)]


def test_a_case_is_submitted_only_with_its_own_verdict(owner):
    case = owner.start()

    def refusal(**more):
        answer = owner.send("POST", api(case, "submit"), {"revision": case["revision"], **more})
        return answer.json.get("error")
    assert "has none" in refusal()
    assert owner.run(case)["standing"]["verdict"] == "complies"
    assert "type of building" in refusal()
    owner.call("PUT", api(case, "details"), {**PLACE, "latitude": None, "longitude": None})
    assert "position" in refusal()
    owner.call("PUT", api(case, "details"), PLACE)
    assert "invented" in refusal()
    case = owner.change(case, {"path": ["inputs", "sprinkler_reliability"], "toml": "0"})
    assert "sprinkler_reliability" not in case["examples"] and "presence" in case["examples"]
    assert owner.output(case, "declaration.html").status == 404
    assert "has none" in refusal(examples_are_true=True)
    assert owner.run(case)["standing"]["verdict"] != "complies"
    assert b"a draft, which has not been submitted" in owner.output(case, "declaration.html").body
    assert refusal(examples_are_true=True) is None
    assert b"no decision yet" in owner.output(case, "declaration.html").body


def test_a_templates_places_and_failures_are_examples_too(owner):
    case = owner.change(owner.start("launch"), {"path": ["inputs", "residents"], "toml": "5"},
                        {"path": ["places", 0, "name"], "toml": "'Renamed'"},
                        {"path": ["places", 1, "point"], "toml": "[1, 2]"})
    assert case["examples"] == ["reliability", "damage_radius", "failures: first stage",
                                "debris: intact vehicle", "places: Renamed"]


def test_a_submitted_case_outlasts_changes_to_its_copies(server, owner, reviewer):
    case = owner.submit(owner.put(owner.start(), "plan.png", b"first"))
    frozen = [owner.send("GET", api(case, part)).body for part in ("archive", "run")]
    for user, route in [(owner, "copy"), (reviewer, "trial")]:
        copy = user.put(user.call("POST", api(case, route)), "plan.png", b"second")
        copy = user.change(copy, {"path": ["limits"], "tables": [
            {"quantity": "'individual_risk'", "at_most": "'1e-9 1/yr'"}]})
        assert (copy["origin"], user.run(copy)["standing"]["verdict"]) == (case["id"], "exceeds")
        user.call("DELETE", api(copy))
    with closing(sqlite3.connect(server.folder / "portal.sqlite")) as database:
        with pytest.raises(sqlite3.IntegrityError, match="frozen"):
            database.execute("DELETE FROM files WHERE case_id = ?", [case["id"]])
    assert [owner.send("GET", api(case, part)).body for part in ("archive", "run")] == frozen


def test_users_text_stays_text_in_the_documents(server):
    user = server.add_user(MARKUP, "owner", "reviewer")
    case = user.submit(user.start(title=MARKUP), district=MARKUP, address=MARKUP)
    for name in ("declaration.html", "note.html", "report.html", "explanation.html"):
        answer = user.output(case, name)
        assert b"<img" not in answer.body and answer.body.count(b"&lt;img") >= 5
        assert answer.headers["Content-Security-Policy"].startswith("sandbox ")

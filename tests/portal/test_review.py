"""The ranking, the districts and the points of the map."""

import json
from urllib.parse import urlencode

import pytest
from portal import Server, api, riskbound

BUILDING = """title = '{title}'
model = 'building-fire'
format = 2
limits = [{{ {limit} }}]
[inputs]
fire_frequency = '{frequency} 1/yr'
presence = 1
protection_probability = 0.9
evacuation_probability = 0.999
"""
USUAL = "standard = 'ru-123fz'"

# The risk is a ten-thousandth of the frequency.
BUILDINGS = [
    ("Low", "[1e-3, 2e-3]", USUAL, "Север", "school"),
    ("Wide", "[1.5e-3, 3e-2]", USUAL, "СЕВЕР", "hospital"),
    ("High", "[2e-2, 4e-2]", USUAL, "South", "school"),
    ("Lenient", "0.5", "quantity = 'individual_risk', at_most = '1e-4 1/yr'", "East", "school"),
    ("Evasive", "0.6", "quantity = 'fire_frequency', at_most = '1 1/yr'", "East", "shop"),
]


@pytest.fixture(scope="module")
def region(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("region")) as server:
        owner, reviewer = server.add_user("owner", "owner"), server.add_user("reader", "reviewer")
        for i, (title, frequency, limit, district, kind) in enumerate(BUILDINGS):
            text = BUILDING.format(title=title, frequency=frequency, limit=limit)
            (server.folder / f"{title}.toml").write_text(text)
            owner.submit(owner.upload(text), district=district, type=kind, latitude=50 + i)
            reviewer.call("GET", "/api/review/cases")  # so that the ranking grows a case at a time
        owner.submit(owner.upload(
            "title = 'Pretender'\nformulas.individual_risk = '1 [1/yr]'\nformat = 2\n"
            "limits = [{ quantity = 'individual_risk', at_most = '2 1/yr' }]"),
            district="", latitude=None, longitude=None)
        yield reviewer


def found(reviewer, **filters):
    return reviewer.call("GET", "/api/review/cases?" + urlencode(filters))["cases"]


def test_the_ranking_is_that_of_the_command_line(region):
    table = region.server.folder / "all.csv"
    table.write_text("name,case\n" + "".join(f"{row[0]},{row[0]}.toml\n" for row in BUILDINGS))
    ranked = json.loads(riskbound("rank", table, "--json").stdout)["buildings"]
    cases = found(region)
    assert [case["title"] for case in cases] == [one["name"] for one in ranked] + ["Pretender"]
    assert [(case["rank"], case["possible_ranks"]) for case in cases] == [
        (1, [1, 1]), (2, [2, 2]), (3, [3, 4]), (4, [3, 5]), (5, [4, 5]), (1, [1, 1])]


def test_a_verdict_by_an_unusual_limit_is_marked(region):
    standings = {case["title"]: case["standing"] for case in found(region, verdict="complies")}
    assert standings["Low"]["cautions"] == []
    for title, words in [("Lenient", "within the usual 1e-6"), ("Evasive", "sets no limit on"),
                         ("Pretender", "formula of its own")]:
        assert words in " ".join(standings[title]["cautions"])
    points = region.call("GET", "/api/review/points?verdict=complies")
    assert [point[-1] for point in points["points"]] == [True, True, False]
    assert points["unplaced"] == 1


def changed(template, *pairs):
    text = riskbound("new", template).stdout.split("[[limits]]")[0]
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


LAUNCH = changed("launch")
SITE = changed("site", ("[40, 45]", "[1, 1]"), ("[210, ", "[40, "))


@pytest.mark.parametrize("text, limit, words", [
    (LAUNCH, "standard = 'faa-450-public'", []),
    (LAUNCH, "standard = 'faa-450-public'\nquantity = 'collective_risk'",
     ["no limit on individual_risk"]),
    (changed("launch", ("200 +- 20", "20000")),
     "standard = 'faa-450-containment'\nquantity = 'collective_risk'",
     ["collective_risk within the usual 1e-4", "no limit on individual_risk"]),
    (SITE, "standard = 'uk-hse-worker'\nplace = 'control room'", ["within the usual 1e-6"]),
    (changed("tank-explosion"), "standard = 'uk-hse-worker'", [])], ids=lambda x: str(x)[-20:])
def test_a_standards_name_does_not_hide_a_loose_limit(owner, text, limit, words):
    cautions = owner.run(owner.upload(f"{text}[[limits]]\n{limit}"))["standing"]["cautions"]
    assert len(cautions) == len(words) and all(map(str.__contains__, cautions, words)), cautions


def test_a_standing_names_the_limit_that_decided(owner):
    limits = ("[[limits]]\nquantity = 'collective_risk'\nat_most = 1e-2\n"
              "[[limits]]\nquantity = 'individual_risk'\nat_most = 1e-12\n")
    standing = owner.run(owner.upload(LAUNCH + limits))["standing"]
    assert (standing["verdict"], standing["decided_by"]) == ("exceeds", "individual_risk")


@pytest.mark.parametrize("filters, titles", [
    ({"type": "school"}, ["Lenient", "High", "Low"]),
    ({"type": "school", "verdict": "exceeds"}, ["High"]),
    ({"type": "formulas"}, ["Pretender"]),
    ({"district": "север"}, ["Wide", "Low"]),
    ({"district": ""}, ["Pretender"]),
    ({"words": "LENI"}, ["Lenient"]),
    ({"within": "50.5,53,52.5,54"}, ["High", "Wide"]),
    ({"offset": 4}, ["Low", "Pretender"])], ids=str)
def test_filters(region, filters, titles):
    assert [case["title"] for case in found(region, **filters)] == titles


def test_a_district_is_judged_by_its_worst_case_whatever_the_filter(region):
    districts = region.call("GET", "/api/review/districts?verdict=complies")["districts"]
    assert [(one["name"], one["verdict"], one["highest"]["title"], one["qualified"])
            for one in districts] == [
        ("East", "complies", "Evasive", 2), ("South", "exceeds", "High", 0),
        ("Север", "depends", "Wide", 0), ("", "complies", "Pretender", 1)]


def test_the_latest_decision_counts_and_all_are_kept(region):
    [case] = found(region, words="wide")
    path = api(case, "decisions")
    assert region.send("POST", path, {"decision": "rejected", "comment": " "}).status == 400
    for decision in ("rejected", "returned"):
        decided = region.call("POST", path, {"decision": decision, "comment": "Two\nlines"})
        assert [one["id"] for one in found(region, decision=decision)] == [case["id"]]
    assert [one["decision"] for one in decided["decisions"]] == ["returned", "rejected"]
    assert len(found(region, decision="none")) == len(BUILDINGS)

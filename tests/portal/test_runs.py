"""Runs: their results, their limits, their queue, and the files that they can reach."""

import json
import os
import signal
from pathlib import Path

import pytest
from portal import ENDLESS, ROOT, Server, api, riskbound, wait_for


def without_times(value):
    if not isinstance(value, dict):
        return value
    return {key: without_times(item) for key, item in value.items() if key != "seconds"}


def jobs_of(server):
    tasks = Path(f"/proc/{server.process.pid}/task")
    return [int(id) for task in tasks.iterdir() for id in (task / "children").read_text().split()]


@pytest.mark.parametrize("name, files", [
    ("templates/building-fire.toml", []), ("templates/tank-explosion.toml", []),
    ("templates/site.toml", []), ("templates/formulas.toml", []),
    ("dnepr-nominal.toml", ["dnepr-impacts.csv"])])
def test_the_result_is_the_command_lines(owner, tmp_path, name, files):
    contents = {file: (ROOT / "cases" / file).read_bytes() for file in files}
    case = owner.upload((ROOT / "cases" / name).read_bytes(), contents)
    result = owner.run(case)
    assert {"report.html", "explanation.html"} < set(result["outputs"])
    assert ("declaration.html" in result["outputs"]) == ("building" in name)
    for file, content in {**contents, "case.toml": case["text"].encode()}.items():
        (tmp_path / file).write_bytes(content)
    own = json.loads(riskbound("assess", "case.toml", "--json", cwd=tmp_path).stdout)
    assert without_times(owner.output(case, "result.json").json) == without_times(own)
    shown = [block for block in result["blocks"] if "verdict" in block]
    assert [block["verdict"] for block in shown] == [item["verdict"] for item in own["verdicts"]]
    listed = [item for block in result["blocks"] for item in block.get("items", [])]
    for verdict in own["verdicts"]:
        assert all(f"Condition: {condition}" in listed for condition in verdict["conditions"])


LAUNCH = """model = 'launch'
site = { latitude = 0, longitude = 0, azimuth = 90 }
limits = [{ standard = 'faa-450-public' }]
%s
[[failures]]
probability = 1e-3
[[failures.debris]]
radius = '1 m'
%s
"""
SCATTER = "downrange = '0 m'\nsigma_downrange = '90 m'\nsigma_crossrange = '90 m'"
PLACES = "places = [{ file = 'NAME', crs = 'EPSG:3857', population = 1 }]"


@pytest.mark.parametrize("text", [
    LAUNCH % (PLACES, SCATTER),
    LAUNCH % ("places = [{ unit = 'm', point = [0, 0], population = 1 }]", "impacts = 'NAME'"),
    "tables.t.file = 'NAME'\nformulas.f = '1'",
    "model = 'building-fire'\nfire_output.file = 'NAME'"], ids=["map", "impacts", "table", "fire"])
def test_a_case_names_only_its_own_files(server, owner, tmp_path, text):
    outside = tmp_path / "outside.csv"
    outside.write_text("a,b\n1,2\n")
    for name in (outside, tmp_path / "absent.csv", "../../../portal.sqlite", "..\\outputs", "..",
                 f"/vsizip/{outside}"):
        problem = owner.run(owner.upload(text.replace("NAME", str(name))))["problem"]
        assert ("has no file named" if name == ".." else "only its own files") in problem["cause"]
        assert problem["file"] == "case.toml" and problem["line"] > 0


def test_a_confined_run_can_still_load_gdal_and_geos(owner):
    rings = [[[0, 0], [9, 0], [0, 9]], [[1, 1], [2, 1], [1, 2]]]
    case = owner.upload((LAUNCH % (PLACES, SCATTER)).replace("NAME", "./map.json"),
                        {"map.json": json.dumps({"type": "Polygon", "coordinates": rings})})
    assert owner.run(case)["standing"]["verdict"] == "complies"


def test_a_check_names_the_line_and_the_defaults(owner):
    case = owner.change(owner.start(), {"path": ["inputs", "queue_time"], "toml": None})
    assert owner.call("POST", api(case, "check"))["defaults"] == [
        {"name": "queue_time", "text": "0 s"}]
    case = owner.change(case, {"path": ["inputs", "start_delay"], "toml": "'2 kg'"})
    problem = owner.call("POST", api(case, "check"))["problem"]
    assert case["text"].splitlines()[problem["line"] - 1].startswith("start_delay")


def test_a_stopped_run_keeps_its_bounds_and_a_change_ends_a_run(server, owner):
    case = owner.upload(ENDLESS)
    owner.start_run(case)
    wait_for(lambda: "after" in owner.call("GET", api(case, "run")).get("progress", ""))
    owner.call("DELETE", api(case, "run"))
    assert owner.await_run(case)["result"]["standing"]["verdict"] == "complies"
    refined = owner.output(case, "result.json").json["quantities"]["waves"]["methods"]["refined"]
    assert refined["stop"] == "interrupted"
    owner.start_run(case)
    wait_for(lambda: jobs_of(server))
    case = owner.change(case, {"path": ["limits", 0, "at_most"], "toml": "-3000"})
    wait_for(lambda: not jobs_of(server))
    assert owner.call("GET", api(case, "run"))["state"] == "none"


def test_the_queue_is_bounded_and_fair(tmp_path):
    with Server(tmp_path, "--queue", 4) as server:
        busy, other = (server.add_user(name, "owner") for name in ("busy", "other"))

        def status_of_run(user):
            case = user.upload(ENDLESS)
            return user.send("POST", api(case, "run"), {"revision": case["revision"]}).status
        assert [status_of_run(busy) for _ in range(5)] == [200] * 4 + [429]
        wait_for(lambda: jobs_of(server))
        assert other.run(other.start())["standing"]["verdict"] == "complies"
        assert status_of_run(other) == 200
        jobs = wait_for(lambda: len(jobs_of(server)) == 2 and jobs_of(server))
        assert [status_of_run(other) for _ in range(2)] == [200, 503]
        server.stop(signal.SIGKILL)

        def has_ended(id):
            try:
                return "(zombie)" in Path(f"/proc/{id}/status").read_text()
            except OSError:
                return True
        wait_for(lambda: all(map(has_ended, jobs)), 30)


def test_a_run_that_takes_too_long_or_dies_proves_no_more_than_it_had(tmp_path):
    with Server(tmp_path, "--run-seconds", 2) as server:
        user = server.add_user("user", "owner")
        case = user.upload(ENDLESS)
        if problem := user.run(case)["problem"]:  # on a busy computer
            assert "time ran out" in problem["cause"] or "limit of 2 s" in problem["cause"]
        else:
            assert b'"stop": "time-limit"' in user.output(case, "result.json").body
        for how, words in [(signal.SIGSTOP, "limit of 2 s"), (signal.SIGKILL, "died")]:
            user.start_run(case)
            os.kill(wait_for(lambda: jobs_of(server))[0], how)
            result = user.await_run(case)["result"]
            assert words in result["problem"]["cause"] and result["standing"] is None
            assert user.output(case, "result.json").status == 404


def test_memory_is_limited(tmp_path):
    with Server(tmp_path, "--run-memory", 128, "--upload-limit", 130) as server:
        user = server.add_user("user", "owner")
        large = user.upload("tables.t.file = 't.csv'\nformulas.f = '1'",
                            {"t.csv": b"123,567\n" * (16 << 20)})
        assert "128 MB" in user.run(large)["problem"]["cause"]
        assert user.run(user.start())["standing"]["verdict"] == "complies"

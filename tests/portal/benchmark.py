"""Times the pages of a portal that holds 10,000 buildings, for 20 users who never pause, while a
long run is going. docs/speed.md has the method."""

import multiprocessing
import random
import sqlite3
import statistics
import tempfile
import time
from contextlib import closing

from portal import ENDLESS, ROOT, Server, api

BUILDINGS = 10000
REALLY_RUN = 100  # the rest are copies of these, with names and places of their own
OWNERS = REVIEWERS = 10
SECONDS = 30
TYPES = ["school", "kindergarten", "hospital", "shop"]


def place(chance):
    row, column = chance.uniform(0, 5), chance.uniform(0, 6)
    return {"type": chance.choice(TYPES), "district": f"District {6 * int(row) + int(column) + 1}",
            "latitude": round(56 + row / 2, 5), "longitude": round(51 + column / 2, 5)}


def random_inputs(chance):
    blocking = chance.randint(200, 500)
    values = {"sprinkler_reliability": chance.choice(["0", "0.9", "0.9"]),
              "detection_reliability": chance.choice(["0", "'[0.75, 0.85]'", "0.8"]),
              "blocking_time": f"'[{blocking}, {blocking + 100}] s'",
              "presence": f"0.{chance.randint(300, 600)}"}
    return [{"path": ["inputs", name], "toml": toml} for name, toml in values.items()]


def submit_originals(owners, chance):
    """One in five has a floor plan."""
    drawn = (ROOT / "cases/two-storey-school.toml").read_bytes()
    for i in range(REALLY_RUN):
        owner = owners[i % OWNERS]
        case = owner.upload(drawn) if i // OWNERS % 5 == 0 else owner.start(title=f"Building {i}")
        owner.submit(owner.change(case, *random_inputs(chance)), **place(chance))


def copy_originals(file, chance):
    with closing(sqlite3.connect(file)) as database, database:
        for id in range(REALLY_RUN + 1, BUILDINGS + 1):
            row = {**place(chance), "id": id, "original": (id - 1) % REALLY_RUN + 1}
            database.execute(
                "INSERT INTO cases SELECT :id, account, 'draft', revision, NULL, template, "
                "examples, 'Building ' || :id, model, :type, :district, '', :latitude, "
                ":longitude, bytes, changed FROM cases WHERE id = :original", row)
            for table, columns in [("files", ":id, name, size, digest, content"),
                                   ("results", ":id, standing, summary"),
                                   ("outputs", ":id, name, size, content"),
                                   ("submissions", "NULL, :id, time")]:
                database.execute(f"INSERT INTO {table} SELECT {columns} FROM {table} "
                                 "WHERE case_id = :original", row)
        database.execute("UPDATE cases SET state = 'submitted' WHERE state = 'draft'")


class Visitor:
    """Asks for all that a page's script does, one request after another."""

    def __init__(self, user, index):
        self.user, self.index = user, index
        self.chance = random.Random(index)
        self.times = []

    def timed(self, name, work):
        start = time.perf_counter()
        result = work()
        self.times.append((name, time.perf_counter() - start))
        return result

    def get(self, name, *paths):
        statuses = self.timed(name, lambda: {self.user.send("GET", path).status for path in paths})
        assert statuses == {200}, paths

    def page(self, name, path, *data):
        self.get(name, path, "/api/session", *data)

    def open_case(self, case):
        self.page("a case", f"/cases/{case['id']}", "/api/vocabulary", api(case), api(case, "run"))

    def as_owner(self):
        user, chance = self.user, self.chance
        for _ in range(3):
            self.page("my cases", "/cases", f"/api/cases?offset={50 * chance.randrange(20)}")
            case = {"id": OWNERS * chance.randrange(BUILDINGS // OWNERS) + self.index + 1}
            self.open_case(case)
            self.get("a declaration", f"/cases/{case['id']}/outputs/declaration.html")
        draft = self.timed("start a case", user.start)

        def save_and_check():
            saved = user.change(draft, *random_inputs(chance))
            assert user.call("POST", api(saved, "check"))["problem"] is None
            return saved
        saved = self.timed("save and check", save_and_check)
        self.timed(None, lambda: user.submit(saved, **place(chance)))

    def as_reviewer(self):
        chance = self.chance
        query = chance.choice(["", "", "type=school", "verdict=exceeds", "words=Building+77"])
        self.page("ranking", "/review", "/api/vocabulary",
                  f"/api/review/cases?{query}&offset={50 * chance.randrange(3)}")
        self.page("districts", "/review/districts", "/api/vocabulary",
                  f"/api/review/districts?{query}")
        self.page("map", "/review/map", "/api/vocabulary", f"/api/review/points?{query}",
                  f"/api/review/districts?{query}", f"/api/review/cases?{query}&within=56,51,59,54")
        case = {"id": chance.randint(1, BUILDINGS)}
        self.open_case(case)
        self.timed("a decision", lambda: self.user.call(
            "POST", api(case, "decisions"), {"decision": "accepted", "comment": "Checked."}))

    def visit(self, results):
        end = time.monotonic() + SECONDS
        try:
            while time.monotonic() < end:
                self.as_owner() if self.index < OWNERS else self.as_reviewer()
        except BaseException:
            self.times = None
            raise
        finally:
            results.put(self.times)


def report(name, seconds):
    cuts = statistics.quantiles(seconds, n=20, method="inclusive")
    print(f"{name:34} {len(seconds):6} times: median {cuts[9]:.3f} s, 95 % in {cuts[18]:.3f} s, "
          f"slowest {max(seconds):.3f} s")


def prepare(folder):
    """Returns the owners, the reviewers, and last the owner of the long run."""
    chance = random.Random(1)
    with Server(folder) as server:
        roles = ["owner"] * OWNERS + ["reviewer"] * REVIEWERS + ["owner"]
        users = [server.add_user(f"user {i}", role) for i, role in enumerate(roles)]
        submit_originals(users, chance)
    copy_originals(server.folder / "portal.sqlite", chance)
    return users


def measure(server, users):
    for user in users:
        user.server = server
    runner = users.pop()
    endless = runner.upload(ENDLESS)
    runner.start_run(endless)
    runner.await_run(endless, "running")
    results = multiprocessing.Queue()
    for index, user in enumerate(users):
        multiprocessing.Process(target=Visitor(user, index).visit, args=[results]).start()
    visits = [results.get() for _ in users]
    assert None not in visits, "a request failed"
    assert runner.call("GET", api(endless, "run"))["state"] == "running"
    times = [pair for visit in visits for pair in visit]
    for name in sorted({name for name, _ in times if name}):
        report(name, [seconds for own, seconds in times if own == name])
    report("ALL PAGES", [seconds for name, seconds in times if name])
    report("no page: queue, run and submit", [seconds for name, seconds in times if not name])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as data:
        everyone = prepare(data)
        with Server(data, "--run-seconds", 3600) as portal:
            print(f"portal: {BUILDINGS} buildings in "
                  f"{(portal.folder / 'portal.sqlite').stat().st_size >> 20} MB")
            measure(portal, everyone)

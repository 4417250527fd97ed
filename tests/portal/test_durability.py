"""Kills, full disks, backups and the database's version."""

import http.client
import itertools
import random
import resource
import signal
import sqlite3
import threading
import time
from contextlib import closing

from portal import ROOT, Server, User, api, file_path, riskbound, wait_for


def content_of(revision):
    return f"title = 'revision {revision}'\n".encode() + b"# %d\n" % revision * 30000


class Saver(threading.Thread):
    """Saves one case again and again, until the portal is gone."""

    def __init__(self, user, case):
        super().__init__()
        self.user, self.case, self.saves = user, case, 0
        self.start()

    def run(self):
        try:
            for self.saves in itertools.count():
                self.case = self.user.put(self.case, "case.toml",
                                          content_of(self.case["revision"] + 1))
        except (OSError, http.client.HTTPException):
            pass


def test_each_case_is_whole_after_a_kill_during_saves(tmp_path):
    chance = random.Random(1)
    server = Server(tmp_path)
    user = server.add_user("saver", "owner")
    cases = [user.upload(content_of(1)) for _ in range(4)]
    for _ in range(8):
        with server:
            savers = [Saver(user, case) for case in cases]
            wait_for(lambda: all(saver.saves > 0 for saver in savers))
            time.sleep(chance.uniform(0, 0.05))
            server.stop(signal.SIGKILL)
        for saver in savers:
            saver.join()
        user.server = server = Server(tmp_path)
        cases = [user.load(saver.case) for saver in savers]
        for saver, case in zip(savers, cases):
            assert case["revision"] - saver.case["revision"] in (0, 1)  # none confirmed is lost
            assert case["text"].encode() == content_of(case["revision"])
            assert case["title"] == f"revision {case['revision']}"
    assert server.stop() == 0
    with closing(sqlite3.connect(tmp_path / "portal.sqlite")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_save_that_does_not_fit_on_the_disk_changes_nothing(tmp_path):
    with Server(tmp_path) as server:
        user = server.add_user("saver", "owner")
        case = user.upload(content_of(1), {"table.csv": b"first"})
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4 << 20, 4 << 20))
        path = file_path(case, "table.csv")
        assert user.send("PUT", f"{path}?revision={case['revision']}", bytes(8 << 20)).status == 500
        assert (user.load(case), user.send("GET", path).body) == (case, b"first")
        user.put(case, "table.csv", b"second")


def test_a_backup_of_a_busy_portal_restores_it(tmp_path):
    backup = tmp_path / "restored" / "portal.sqlite"
    backup.parent.mkdir()
    with Server(tmp_path / "live") as server:
        user = server.add_user("saver", "owner", "reviewer")
        case = user.submit(user.put(user.start(), "plan.png", bytes(range(256))))
        paths = [api(case), api(case, "archive"), f"/cases/{case['id']}/outputs/declaration.html",
                 "/api/review/cases"]
        kept = [user.send("GET", path).body for path in paths]
        saver = Saver(user, user.upload(content_of(1)))
        assert riskbound("backup", backup, "--data", server.folder).returncode == 0
        for file in (backup, server.folder / "portal.sqlite"):
            again = riskbound("backup", file, "--data", server.folder)
            assert again.returncode == 2 and "exists" in again.stderr
    saver.join()
    assert [path.name for path in backup.parent.iterdir()] == ["portal.sqlite"]
    with Server(backup.parent) as user.server:
        assert user.send("GET", "/api/session").status == 401
        user.sign_in("saver")
        assert [user.send("GET", path).body for path in paths] == kept
        saved = user.load(saver.case)
        assert saved["text"].encode() == content_of(saved["revision"])


def test_a_database_that_it_cannot_read_is_left_alone(tmp_path):
    missing = riskbound("backup", tmp_path / "copy", "--data", tmp_path)
    assert "no portal here" in missing.stderr and list(tmp_path.iterdir()) == []
    Server(tmp_path, takes_over=False).stop()
    file = tmp_path / "portal.sqlite"
    for pragma, words in [("user_version = 999", "from a later riskbound"),
                          ("application_id = 7", "not a database of the portal")]:
        with closing(sqlite3.connect(file)) as database:
            database.execute(f"PRAGMA {pragma}")
        before = file.read_bytes()
        refused = riskbound("serve", "--data", tmp_path, "--port", 0)
        assert refused.returncode == 2 and words in refused.stderr
        assert file.read_bytes() == before


def test_a_database_of_version_1_opens_whole(tmp_path):
    with closing(sqlite3.connect(tmp_path / "portal.sqlite")) as database:
        database.executescript((ROOT / "tests/released/portal-1.sql").read_text())
    with Server(tmp_path) as server:
        owner, reviewer = User(server).sign_in("an owner"), User(server).sign_in("a reviewer")
        [filed] = reviewer.call("GET", "/api/review/cases")["cases"]
        assert (filed["district"], filed["decision"]) == ("North", "returned")
        case = owner.load(filed)
        assert case["decisions"][0]["comment"] == "Measure the delay."
        assert owner.send("GET", file_path(case, "notes.txt")).body == b"kept"
        assert b"returned by a reviewer" in owner.output(case, "report.html").body
        assert owner.run(owner.call("POST", api(case, "copy")))["standing"] == filed["standing"]
        assert [case["state"] for case in reviewer.call("GET", "/api/cases")["cases"]] == ["trial"]

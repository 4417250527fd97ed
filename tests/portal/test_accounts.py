"""Passwords, sessions, attempts, and the names by which the portal goes."""

import socket
import sqlite3
import stat
from contextlib import closing

from portal import PASSWORD, Server, User, api, riskbound


def attempt(server, name, password, headers=None):
    return User(server).send("POST", "/api/session", {"name": name, "password": password}, headers)


def test_the_first_start_makes_the_administrator(tmp_path):
    folder = tmp_path / "not yet" / "there"
    with Server(folder, takes_over=False) as server:
        lost = server.started["administrator"]["password"]
        assert server.url.startswith("http://127.0.0.1:")
    with Server(folder, takes_over=False) as server:
        first = server.started["administrator"]["password"]
        assert attempt(server, "admin", lost).status == 401
        admin = User(server).sign_in("admin", first)
        for weak in ("too short", first):
            answer = admin.send("POST", "/api/password", {"old_password": first, "password": weak})
            assert answer.status == 400
        admin.take_over("admin", first)
    with Server(folder) as server:
        assert "administrator" not in server.started
        admin.server = server
        assert admin.call("GET", "/api/session")["roles"] == ["administrator"]
        second = riskbound("serve", "--data", folder, "--port", 0)
        assert second.returncode == 2 and "another portal" in second.stderr
        second = riskbound("serve", "--data", tmp_path / "other", "--port", server.port)
        assert second.returncode == 2 and "--port" in second.stderr
    assert [path.name for path in folder.iterdir()] == ["portal.sqlite"]
    kept = (folder / "portal.sqlite").read_bytes()
    assert b"$argon2id$" in kept and PASSWORD.encode() not in kept
    assert admin.cookie.split("=")[1].encode() not in kept
    assert stat.S_IMODE((folder / "portal.sqlite").stat().st_mode) == 0o600


def test_attempts_are_limited_for_each_client_of_a_proxy(tmp_path):
    with Server(tmp_path, "--url", "https://Risk.example/") as server:
        def status(name, password, client):
            return attempt(server, name, password, {"X-Forwarded-For": client}).status
        for name in ("ADMIN", "no such name"):
            assert [status(name, "a guess", f"made up {i}, 192.0.2.1") for i in range(6)] == [
                401] * 5 + [429]
        assert status("admin", PASSWORD, "192.0.2.1") == 429
        answer = attempt(server, "admin", PASSWORD, {"X-Forwarded-For": "192.0.2.2",
                         "Host": "risk.example", "Origin": "https://risk.example"})
        assert answer.status == 200
        assert answer.headers["Set-Cookie"].endswith("; HttpOnly; SameSite=Lax; Secure")
        assert attempt(server, "admin", PASSWORD, {"Origin": "http://risk.example"}).status == 403


def test_with_no_proxy_a_client_cannot_say_where_it_is(server):
    statuses = [attempt(server, "guessed at", "a guess", {"X-Forwarded-For": f"192.0.2.{i}"}).status
                for i in range(6)]
    assert statuses == [401] * 5 + [429]


def test_another_sites_name_is_refused(server, owner):
    for host, status in [("localhost:1", 200), ("[::1]", 200), ("elsewhere.example", 421),
                         ("127.0.0.1.elsewhere.example", 421)]:
        assert owner.send("GET", "/api/session", headers={"Host": host}).status == status


def test_a_new_password_ends_the_other_sessions(server):
    user = server.add_user("Школа 5", "owner")
    elsewhere = User(server).sign_in("школа  5")
    change = {"old_password": "not the one", "password": "another long one"}
    assert user.send("POST", "/api/password", change).status == 400
    user.call("POST", "/api/password", {**change, "old_password": PASSWORD})
    assert [one.send("GET", "/api/cases").status for one in (user, elsewhere)] == [200, 401]
    temporary = server.admin.call("POST", f"/api/accounts/{user.id}/password")["password"]
    assert user.send("GET", "/api/cases").status == 401
    assert user.sign_in(user.name, temporary).call("GET", "/api/session")["must_change_password"]
    printed = riskbound("password", user.name, "--data", server.folder).stdout
    assert user.send("GET", "/api/session").status == 401
    user.take_over(user.name, printed.split()[-1])
    with closing(sqlite3.connect(server.folder / "portal.sqlite")) as database, database:
        database.execute("UPDATE sessions SET expires = unixepoch() WHERE account = ?", [user.id])
    assert user.send("GET", "/api/session").status == 401
    twin = server.admin.send("POST", "/api/accounts", {"name": "ШКОЛА-5", "roles": ["owner"]})
    assert twin.status == 409


def test_there_is_always_an_administrator(server):
    for change in ({"roles": ["owner"]}, {"is_disabled": True}):
        assert server.admin.send("PATCH", f"/api/accounts/{server.admin.id}", change).status == 409
    assert server.admin.call("GET", "/api/session")["roles"] == ["administrator"]


def test_no_one_decides_on_their_own_case(server):
    both = server.add_user("owner and reviewer", "owner", "reviewer")
    case = both.submit(both.start("formulas"))
    decision = {"decision": "accepted", "comment": "Mine."}
    assert both.send("POST", api(case, "decisions"), decision).status == 403


def exchange(server, request):
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        connection.sendall(request.encode())
        return connection.makefile("rb").read()


def test_requests_past_a_limit_are_refused_unread(server, owner):
    head = (f"POST /api/cases/upload HTTP/1.1\r\nHost: localhost\r\nCookie: {owner.cookie}\r\n"
            f"X-CSRF-Token: {owner.token}\r\n")
    for rest, status in [("Content-Length: 99999999999\r\n\r\n", b"413"),
                         ("Content-Length: -1\r\n\r\n", b"411"),
                         ("Transfer-Encoding: chunked\r\n\r\n5\r\n", b"411"),
                         ("X-Filler: " + "x" * 100000, b"400")]:
        assert exchange(server, head + rest).split()[1] == status
    hidden = "GET /sign-in HTTP/1.1\r\nHost: localhost\r\n\r\n"
    answer = exchange(server, "POST /api/cases HTTP/1.1\r\nHost: localhost\r\n"
                              f"Content-Length: {len(hidden)}\r\n\r\n{hidden}")
    assert answer.count(b"HTTP/1.1 ") == 1
    assert owner.send("POST", "/api/cases/upload", b"#" * (9 << 20)).status == 413
    assert owner.send("POST", "/api/cases", '{"a":' + "[" * 15000 + "]" * 15000 + "}").status == 400
    assert owner.send("GET", "/" + "a" * 5000).status == 400

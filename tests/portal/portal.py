"""Starts a portal in a folder of its own, and calls it as its pages do."""

import http.client
import json
import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, urlsplit

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("RISKBOUND_PROGRAM", str(ROOT / "build/bin/riskbound"))
PASSWORD = "seven green kettles"
PLACE = {"type": "school", "district": "North", "address": "", "latitude": 56.9, "longitude": 53.2}

# Its search goes on for minutes.
ENDLESS = "title = 'Endless'\n[inputs]\n{}\n[formulas]\nwaves = '{}'\n{}".format(
    "\n".join(f"x{i} = [0, 3]" for i in range(12)),
    " + ".join(f"sin({20 + i} * x{i % 12} * x{i % 11}) * x{i % 7}" for i in range(900)),
    "[[limits]]\nquantity = 'waves'\nat_most = 3000\n")


def riskbound(*arguments, **options):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                          timeout=120, **options)


def wait_for(condition, seconds=120):
    """Returns the first true value. The limit only keeps a broken test from hanging."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
    return value


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class User:
    def __init__(self, server):
        self.server = server
        self.cookie = ""
        self.token = "none"

    def send(self, method, path, body=None, headers=None):
        """A header that is None is left out."""
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
        headers = {"Cookie": self.cookie, "X-CSRF-Token": self.token, **(headers or {})}
        connection = http.client.HTTPConnection("127.0.0.1", self.server.port, timeout=120)
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body,
                               {name: text for name, text in headers.items() if text is not None})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def call(self, method, path, body=None):
        answer = self.send(method, path, body)
        assert answer.status == 200, (method, path, answer.status, answer.body)
        if cookie := answer.headers["Set-Cookie"]:
            self.cookie = cookie.split(";")[0]
            self.token = answer.json.get("token", "none")
        return answer.json

    def sign_in(self, name, password=PASSWORD):
        session = self.call("POST", "/api/session", {"name": name, "password": password})
        self.name, self.id = session["name"], session["id"]
        return self

    def take_over(self, name, temporary):
        self.sign_in(name, temporary)
        self.call("POST", "/api/password", {"old_password": temporary, "password": PASSWORD})
        return self

    # Each `case` is a StoredCase, and so is what the changes return.

    def start(self, template="building-fire", title="A case"):
        return self.call("POST", "/api/cases", {"template": template, "title": title})

    def upload(self, content, files=None):
        case = self.call("POST", "/api/cases/upload", content)
        for name, data in (files or {}).items():
            case = self.put(case, name, data)
        return case

    def put(self, case, name, content):
        return self.call("PUT", f"{file_path(case, name)}?revision={case['revision']}", content)

    def change(self, case, *changes):
        return self.call("PATCH", api(case), {"revision": case["revision"], "changes": changes})

    def load(self, case):
        return self.call("GET", api(case))

    def start_run(self, case):
        return self.call("POST", api(case, "run"), {"revision": case["revision"]})

    def await_run(self, case, state="done"):
        return wait_for(lambda: (run := self.call("GET", api(case, "run")))["state"] == state
                        and run)

    def run(self, case):
        """Returns the RunResult."""
        self.start_run(case)
        return self.await_run(case)["result"]

    def submit(self, case, **details):
        self.run(case)
        self.call("PUT", api(case, "details"), {**PLACE, **details})
        return self.call("POST", api(case, "submit"),
                         {"revision": case["revision"], "examples_are_true": True})

    def output(self, case, name):
        return self.send("GET", f"/cases/{case['id']}/outputs/{name}")


def api(case, *more):
    return "/".join([f"/api/cases/{case['id']}", *more])


def file_path(case, name):
    return api(case, "files", quote(name, safe=""))


class Server:
    """A context manager. If the portal is new, `admin` is signed in."""

    def __init__(self, folder, *options, takes_over=True, **process_options):
        self.folder = Path(folder)
        self.process = subprocess.Popen(
            [PROGRAM, "serve", "--json", "--port", "0", "--data", folder, *map(str, options)],
            stdout=subprocess.PIPE, **process_options)
        self.started = json.loads(self.process.stdout.readline())
        self.url = self.started["url"]
        self.port = urlsplit(self.url).port
        if takes_over and (first := self.started.get("administrator")):
            self.admin = User(self).take_over(first["name"], first["password"])

    def add_user(self, name, *roles):
        made = self.admin.call("POST", "/api/accounts", {"name": name, "roles": roles})
        return User(self).take_over(name, made["password"])

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.stdout.close()
        return self.process.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            assert self.stop() == 0

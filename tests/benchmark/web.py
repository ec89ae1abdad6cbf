"""The web application's rows, against a real server on loopback."""

import contextlib
import http.cookiejar
import json
import random
import re
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles

from tests.benchmark import lots

TYPED_SECONDS = 40
SECONDS_BETWEEN_LOOKS = 3
"""As often as the bench's script asks for changes."""


class Browser:
    def __init__(self, address):
        cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), cookies)
        self.root = address.partition("/?")[0]
        self.csrf = re.search('name="csrf" content="(.*?)"', self.opener.open(address).read().decode())[1]

    def open(self, path, body=None, kind="application/json"):
        headers = {"X-CSRFToken": self.csrf, "Content-Type": kind}
        return self.opener.open(urllib.request.Request(self.root + path, body, headers))

    def seconds(self, path, body=None):
        start = time.perf_counter()
        self.open(path, body).read()
        return time.perf_counter() - start


class Bench:
    """A lot whose every cell is filled, and whose first size is typed again and again."""

    def __init__(self, address, spec, parts):
        self.browser, self.parts, self.typed = Browser(address), parts, {}
        form = {"spec": spec.stem, "lot": "L", "supplier": "S", "size": parts, "method": "coordinates"}
        begun = self.browser.open(
            "/lots/new", urllib.parse.urlencode(form).encode(), "application/x-www-form-urlencoded"
        )
        self.path = begun.url.removeprefix(self.browser.root).removesuffix("/bench")
        rows = re.findall(
            r'data-name="(\S*)" data-kind="number".*?data-limits="\D*?(-?[\d.]+)', begun.read().decode(), re.S
        )
        self.name, self.value = rows[0][0], float(rows[0][1])
        entries = [[part, name, value, "", True] for part in range(1, parts + 1) for name, value in rows]
        replies = json.load(self.browser.open(f"{self.path}/cells", json.dumps(entries).encode()))["replies"]
        assert [reply["state"] for reply in replies] == ["saved"] * len(entries)
        self.typed = {reply["part"]: reply["stored"] for reply in replies if reply["name"] == self.name}
        self.version = 1

    def type(self):
        part, text = random.randint(1, self.parts), f"{self.value + random.random() / 10:.3f}"
        entry, self.typed[part] = [part, self.name, text, self.typed[part]], text
        self.version += 1
        return self.browser.seconds(f"{self.path}/cells", json.dumps([entry]).encode())

    def type_a_value_a_second(self):
        """Each at any moment of its second, since people do not keep in step."""
        start, times = time.monotonic(), []
        for second in range(TYPED_SECONDS):
            time.sleep(max(start + second + random.random() - time.monotonic(), 0))
            times.append(self.type())
            if second % SECONDS_BETWEEN_LOOKS == 0:
                self.browser.seconds(f"{self.path}/changes?since={self.version}")
        return times


@contextlib.contextmanager
def server(folder, *options):
    command = [sys.executable, "-m", "qc", "serve", "--port", "0", "--no-browser", *map(str, options)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.kill()


def tell(title, ours, theirs):
    print(f"{title}: {ours / theirs:.2f}x ({1000 * ours:.0f} ms against {1000 * theirs:.0f} ms)", flush=True)


def in_turns(job, baseline, rounds=100):
    return map(median, zip(*((job(), baseline()) for _ in range(rounds)), strict=True))


def slowest_in_twenty(benches):
    with ThreadPoolExecutor(len(benches)) as pool:
        return quantiles(
            [own for times in pool.map(Bench.type_a_value_a_second, benches) for own in times], n=20
        )[-1]


def bench_rows(folder):
    random.seed(1)
    spec, _ = lots.sprockets(folder, 5)
    with server(folder) as address:
        large, small = Bench(address, spec, 200), Bench(address, spec, 5)
        tell("one cell, in a lot of 200 parts against 5", *in_turns(large.type, small.type))
        ten = [Bench(address, spec, 200) for _ in range(10)]
        tell(
            "one cell, the slowest in twenty, ten benches against one",
            slowest_in_twenty(ten),
            slowest_in_twenty([large]),
        )


def records_row(folder):
    stores = [lots.records(folder, count) for count in (100_000, 1000)]
    with server(folder, "--db", stores[0]) as large, server(folder, "--db", stores[1]) as small:
        many, few = Browser(large), Browser(small)
        tell(
            "the records page, among 100,000 lots against 1,000",
            *in_turns(lambda: many.seconds("/records"), lambda: few.seconds("/records")),
        )

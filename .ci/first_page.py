"""An installed `qc serve` has its templates, its styles and its wording. The argument is the program."""

import re
import subprocess
import sys
import urllib.request

command = [sys.argv[1], "serve", "--port", "0", "--no-browser", "--lang", "vi"]
with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
    try:
        address, root = re.search(r"(http://[^/]+)\S+", server.stdout.readline()).group(0, 1)
        browser = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
        )
        assert "Trang chính" in browser.open(address).read().decode()
        for name in ("app.css", "bench.js", "icon.svg"):
            assert browser.open(f"{root}/static/{name}").read()
    finally:
        server.kill()

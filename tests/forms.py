"""Every form in a `wording.md` is reached by a test, and prints what it did before.

A paper's `test_wording.py` uses the fixture `said` throughout, and ends with `said.check()`. That
fails for a form that none of its tests reached, and keeps the others in a snapshot.
"""

import os
from collections import defaultdict

import pytest

import snapshots
from wgfsa.paper import wording
from wgfsa.paper.markup import plain

_CASES_NAMED = 3


class Said:
    """What the tests of one module have had said so far."""

    def __init__(self, request):
        self._request = request
        self._texts = {}
        self._cases = defaultdict(dict)

    def hear(self, filled):
        def heard(package, heading, values):
            text = filled(package, heading, values)
            case = os.environ["PYTEST_CURRENT_TEST"].partition("::test_")[2].rpartition(" (")[0]
            self._texts.setdefault((package, heading), text)
            self._cases[package, heading][case] = None
            return text

        return heard

    def check(self, name, *, last_digit=False):
        """`name` is that of the package, such as `lost_gear`."""
        module, package = self._request.module, f"wgfsa.{name}"
        chosen = {
            item.originalname for item in self._request.session.items if item.module is module
        }
        if any(test.startswith("test_") and test not in chosen for test in vars(module)):
            pytest.skip("this needs all the tests of its file to have run")
        headings = wording.forms(package)
        unreached = [heading for heading in headings if (package, heading) not in self._texts]
        assert not unreached, "No test reaches:\n" + "\n".join(unreached)
        lines = [f"# Each form of {name}/wording.md, as the first test to reach it printed it"]
        for heading in headings:
            cases = list(self._cases[package, heading])
            more = len(cases) - _CASES_NAMED
            names = ", ".join(cases[:_CASES_NAMED]) + (f" and {more} more" if more > 0 else "")
            lines += [
                "",
                f"## {heading}",
                plain(self._texts[package, heading]),
                f"<!-- {names} -->",
            ]
        snapshots.check(f"{name}/forms", lines, last_digit=last_digit)

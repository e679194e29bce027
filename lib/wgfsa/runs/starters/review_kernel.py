"""Run at the start of each kernel of `wgfsa review`."""

from wgfsa.runs.rewording import install

install()
del install

"""Working-group papers for CCAMLR's WG-FSA, from a season's data in one command."""

from wgfsa import released

__version__ = "0.3.0"

released.install()

"""The keys of the sampler, and of what counts as converged."""

from typing import Annotated

from pydantic import Field

from wgfsa.inputs.keys import Named, Settings, Whole
from wgfsa.stock.plan import STANDARD

MOST_DRAWS = 200_000


class Mcmc(Settings):
    chains: Annotated[Whole, Field(ge=2, le=64), Named("Chains")] = STANDARD.mcmc.chains
    warmup: Annotated[
        Whole, Field(ge=20, le=MOST_DRAWS), Named("Iterations of each chain that tune the sampler")
    ] = STANDARD.mcmc.warmup
    """Iterations of each chain that tune the sampler, and are then discarded."""
    draws: Annotated[
        Whole, Field(ge=20, le=MOST_DRAWS), Named("Iterations of each chain that are kept")
    ] = STANDARD.mcmc.draws
    """Iterations of each chain that are kept."""
    max_thinning: Annotated[
        Whole, Field(ge=1, le=64), Named("Most iterations for each one kept")
    ] = 8
    """Chains that mix too slowly are run up to this many times as long, and thinned to `draws`."""
    target_acceptance: Annotated[
        float, Field(ge=0.5, lt=1), Named("Acceptance rate aimed for", "%")
    ] = 0.85
    """Raise it if there are divergences."""
    max_tree_depth: Annotated[Whole, Field(ge=1, le=15), Named("Most doublings of a path")] = 8
    max_rhat: Annotated[float, Field(gt=1, le=1.2), Named("Greatest R-hat of converged chains")] = (
        1.01
    )
    """With the next two, what counts as converged."""
    min_ess: Annotated[
        Whole, Field(ge=50), Named("Least effective sample size of converged chains")
    ] = 400
    max_divergent: Annotated[
        float, Field(ge=0, le=0.1), Named("Most divergent iterations of converged chains", "%")
    ] = 0.01

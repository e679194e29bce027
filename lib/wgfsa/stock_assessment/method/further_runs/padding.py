"""Code is compiled for each size of model, which takes five times as long as a fit.

So a run with fewer observations than the base case is given rows that count for nothing.
"""

from typing import Any

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Model


def padded(model: Model, base: Model) -> Model:
    """`model`, with as many rows of each kind of observation as `base` where it has fewer."""
    if model.arrays.population.maturity.shape != base.arrays.population.maturity.shape:
        return model
    blocks = map(_padded, model.arrays, base.arrays)
    return model.with_arrays(**dict(zip(model.arrays._fields, blocks, strict=True)))


def _padded(block: Any, full: Any) -> Any:
    if type(block) is type(full) is tuple and len(block) == len(full):
        return tuple(map(_padded, block, full))
    if not (hasattr(block, "used") and hasattr(full, "used")):
        return block
    rows, wanted = len(block.used), len(full.used)
    if not 0 < rows < wanted:
        return block
    again = np.arange(wanted).clip(max=rows - 1)
    longer = {
        name: values[again]
        for name, values, other in zip(block._fields, block, full, strict=True)
        if (np.shape(values)[:1], np.shape(other)[:1]) == ((rows,), (wanted,))
    }
    grown = block._replace(**longer | {"used": np.pad(block.used, (0, wanted - rows))})
    return grown if [*map(np.shape, grown)] == [*map(np.shape, full)] else block

"""The settings that played a part, for the appendix."""

from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing.losses import Losses
from wgfsa.lost_gear.writing.maps import Maps
from wgfsa.paper import Setting
from wgfsa.paper.history.appendix import setting


def list_settings(losses: Losses, maps: Maps, given: Keys) -> list[Setting]:
    """The settings behind `losses` and `maps`, in words and with units, for `paper.provenance`."""
    sets = losses.all_sets
    settings = [setting(given, "grooming")]
    if not given.boundaries and sets.ssru.str.startswith("882").any():
        settings.append(setting(given, "ssru_edition"))
    settings.append(setting(given, "cpue_percentile"))
    if sets.spacing_filled.any():
        settings.append(setting(given, "hook_spacing_m"))
    settings.append(setting(given, "few_sets"))
    if sets.depth_m[sets.groomed].notna().any():
        settings.append(setting(given, "depth_bin_m"))
    if maps.cells_with_loss:
        settings.append(setting(given, "cell_degrees", maps.cell_size))
    if maps.cells_fished and given.min_vessels_per_cell > 1:
        settings.append(setting(given, "min_vessels_per_cell"))
    return [*settings, setting(given, "draws"), setting(given, "seed")]

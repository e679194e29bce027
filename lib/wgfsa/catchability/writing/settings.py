"""The settings that played a part in a paper, for its appendix."""

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.paper import Setting
from wgfsa.paper.history.appendix import setting


def used(changes: Changes, data: Data, given: Keys) -> list[Setting]:
    computed = set(changes.table.factor[changes.table.computed.notna()])
    with_formulas = ("branchlines", "feeding", "scavengers", "bite_offs")
    keys = [f"formulas.{factor}" for factor in with_formulas if factor in computed]
    if len(data.cpue):
        keys.append("cpue_power")
    if len(data.gear):
        keys.append("shoaling")
    if len(data.operations):
        keys += ["dawn", "dusk"]
    if len(data.lengths):
        keys.append("search_exponent")
    if "feeding" in computed and given.formulas.feeding != "draft":
        keys.append("ration_exponent")
    if len(data.branchline_trials):
        keys.append("trial_hook_ratio")
    if len(data.equipment):
        keys.append("annual_hooks")
        if given.other_catch_value:
            keys.append("other_catch_value")
        keys += ["installation_share", "maintenance_share", "equipment_life_years"]
    if changes.estimated.lower.notna().any():
        keys += ["confidence", "draws", "seed"]
    settings = [setting(given, key, currency=given.currency) for key in keys]
    return [setting(given, "periods", data.periods[0]), *settings]

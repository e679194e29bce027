from support import EXAMPLES
from wgfsa.inputs.reading import Reading
from wgfsa.paper.history.appendix import settings_table
from wgfsa.runs.jobs import plan
from wgfsa.stock_assessment import describe_model

_ALONE = ("sensitivities=[]", "bridge=null")


def listed(*changes):
    given = plan(EXAMPLES / "stock_assessment/2021.yaml", (*_ALONE, *changes)).parameters
    table = settings_table(given, describe_model(given.read(Reading()), given).settings_used)
    return {row.name: (row.value, row.origin) for row in table.frame.itertuples()}


def test_the_appendix_lists_only_what_played_a_part():
    sampled = listed("tagging.loss_rate=0.07")
    assert sampled["Rate at which each tag is then lost"] == ("0.07 a year", "given")
    assert sampled["Depletion level"] == ("20% of unfished SSB", "default")
    assert not {"Chains", "Depletion level"} & listed("fit=mpd").keys()

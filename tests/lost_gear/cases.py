"""Small sets of records, and the steps or the paper made from them."""

import io
from functools import cached_property

import pandas as pd

from support import write
from wgfsa import lost_gear
from wgfsa.paper import read_inputs

HEAD = "season,vessel,ssru,hooks_set,hooks_lost,catch_kg,hook_spacing_m\n"
# Vessel C never reports a loss, and B reports none in 2021. Area Y has no groomed set in 2020.
BY_HAND = HEAD + (
    "2020,A,X,1000,100,500,1\n2020,A,X,1000,0,300,1\n2020,A,X,2000,,400,1\n"
    "2020,B,X,2000,300,200,2\n2020,C,X,4000,0,4000,1\n2020,C,Y,1000,,200,1\n"
    "2021,A,X,1000,50,100,1\n2021,B,X,4000,0,2400,2\n2022,A,X,1000,999,0,1\n"
)


def parameter_file(folder, sets):
    keys = "analysis: lost_gear\nseason: 2021\nsets: s.csv\ndraws: 200"
    return write(folder, {"p.yaml": keys, "s.csv": sets})


def frame_of(text):
    return pd.read_csv(io.StringIO(text))


def indexed(frame):
    return frame.set_index([key for key in ("season", "scenario", "quantity") if key in frame])


class Steps:
    """Each step's result for a frame of sets, worked out when it is first asked for."""

    def __init__(self, sets, **keys):
        keys = {"season": 2021, "draws": 200} | keys
        self.given, self.data = read_inputs(lost_gear.Parameters, sets=sets, **keys)
        self.fleet = lost_gear.describe_sets(self.data, self.given)

    @cached_property
    def groomed(self):
        return lost_gear.groom(self.data.sets, self.given.grooming)

    @cached_property
    def rates(self):
        return lost_gear.compare_rates(self.groomed, self.given, self.fleet.area)

    @cached_property
    def maps(self):
        return lost_gear.map_losses(self.groomed, self.given, area=self.fleet.area)

    @cached_property
    def losses(self):
        return lost_gear.estimate_losses(self.groomed, self.given)

    @cached_property
    def soaks(self):
        return lost_gear.compare_soaks(self.losses)

    @cached_property
    def division(self):
        return lost_gear.divide_by_fishery(self.losses, self.given, self.fleet.area)

    @cached_property
    def imputed(self):
        return lost_gear.measure_imputation(self.losses, self.given)

    @cached_property
    def discussion(self):
        return lost_gear.discuss(self.losses, self.given, self.fleet.area)

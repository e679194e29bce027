"""What stops a run before it starts, and what gives a warning."""

import pytest

from catchability.papers import (
    DAMAGE,
    DEPTH,
    GEAR,
    OPERATIONS,
    SIZES,
    SUPPLIED,
    project,
)
from wgfsa.errors import InputError
from wgfsa.runs.jobs import plan


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"gear": GEAR + "old,6,20,30,170,180\nnew,6,20,30,280,180\n"}, r"gear.csv, row 2, mainline_m: 170 m of mainline is shorter than float_spacing_m \(180 m\)"),
        ({"gear": GEAR + "old,6,20,30,280,180\n"}, "needs two periods"),
        ({"gear": GEAR}, "has no rows"),
        ({"gear": GEAR + "old,6,20,30,280,180\nOld,6,20,30,280,180\n"}, "same period"),
        ({"gear": GEAR + "2001-05,6,20,30,280,180\n2001–05,6,20,30,380,180\nnew,6,20,30,280,180\n"}, "row 2 has the same period"),
        ({"shark_damage": DAMAGE + "a b,old,5,1\na_b,old,5,4\na b,new,5,1\n"}, "row 2 has the same species"),
        ({"supplied": SUPPLIED + "new hooks,,,2,A,,\nnew_hooks,,,2,A,,\n"}, "row 2 has the same factor"),
        ({"operations": OPERATIONS[:-1] + ",set_end_sd\nold,06:00,08:00,10:00,12:00,1.5\n"}, "'1.5' is not hours and minutes"),
        ({"operations": OPERATIONS[:-1] + ",set_end_sd\n" + "old,06:00,08:00,10:00,12:00,1:30\n" * 2}, "period's only row"),
        ({"depth_coefficients": "species,alpha,gamma1,gamma2,gamma3\nopah,-7,5000,0,0\n"}, "depth in km"),
        ({"depth_coefficients": "species,alpha,gamma1,gamma2,gamma3,se_gamma1,se_gamma2,cov_gamma12\nopah,-7,5,1,0,0.1,0.1,-0.9\n"}, "not its correlations"),
        ({"shark_damage": DAMAGE + "opah,old,5,6\n"}, "row 2, damaged: 6 exceeds"),
        ({"shark_damage": DAMAGE + "opah,early,5,1\nopah,new,5,1\n"}, "no row for the baseline, old"),
        ({"operations": OPERATIONS + "old,6.30,08:00,10:00,12:00\n"}, "row 2, set_start: '6.30' is not a time"),
        ({"catch_rates": "species,period,catch_rate\nopah,old,5\nopah,new,5\n"}, "no row for 'all species'"),
        ({"catch_rates": "species,period,catch_rate\nopah,old,5\nall,old,4\n"}, "less than the sum"),
        ({"branchline_shares": "period,monofilament_share\nold,0\n"}, "only with 'branchline_trials'"),
        ({"supplied": SUPPLIED + "taste,,nwe,2,A,,\n"}, "Did you mean 'new'"),
        ({"supplied": SUPPLIED + "taste,,old,2,A,,\n"}, "old is the baseline"),
        ({"supplied": SUPPLIED + "taste,,,2,,,\n"}, "row 2, source: the cell is empty"),
        ({"supplied": SUPPLIED + "taste,,,2,A,3,4\n"}, "outside its own limits"),
        ({"supplied": SUPPLIED + "taste,,,2,A,,\nTaste of bait,all,new,3,A,,\n"}, "row 2 has the same"),
        ({"cpue": "species,period,year,cpue\nopah,old,2000,1\nopah,,2001,1\n"}, "row 3, period: only a year between"),
    ],
)  # fmt: skip
def test_faults_are_found_before_a_kernel_starts(tmp_path, tables, message):
    with pytest.raises(InputError, match=message):
        plan(project(tmp_path, DEPTH | tables), ())


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"shark_damage": DAMAGE + "opah,new,5,1\nopah,old,5,1\n"}, "starts with new, but the baseline is old"),
        ({"shark_damage": DAMAGE + "opahs,old,5,1\nopahs,new,5,1\n"}, "a different species from opah"),
        ({"gear": GEAR + "2010s,6,20,30,280,180\n2020s,6,20,30,280,180\n", "cpue": "species,period,year,cpue\nopah,2010s,2025,1\n"}, "2025 is outside its period, 2010s"),
        ({"supplied": SUPPLIED + "dept,,,2,A,,\n"}, "may count twice"),
        ({"gear": GEAR + "1950s,6,20,30,280,180\n1990s,6,20,30,280,180\n"}, "ends before the season"),
        ({"depth_coefficients": "species,alpha,gamma1,gamma2,gamma3\nopah,-7,0.005,-1e-5,0\n"}, "depth in metres"),
        ({"operations": OPERATIONS + "old,08:00,07:00,06:00,12:00\nnew,06:00,07:00,09:00,12:00\n"}, "over 36 hours"),
        ({"soak_times": "period,soak_hours\nold,5\nnew,9\n", "bait_loss": "period,soak_hours,examined,lost\nold,5,10,2\n"}, "no counts of baits for the new period"),
        ({"lengths": SIZES + "opah,old,30,1\nopah,old,31,1\nopah,old,99,1\nopah,new,30,1\n"}, "[outlier]"),
        ({"lengths": SIZES + "opah,old,30,1\nopah,new,300,1\n"}, "[units_differ]"),
        ({"lengths": SIZES + "opah,old,30,1\nopah,new,30,1\n", "weights": "species,period,weight_kg\nopah,old,300\nopah,new,310\n"}, "[weight_for_length]"),
        ({"lengths": SIZES + "".join(f"opah,{'new' if n > 3 else 'old'},30,{n}\n" for n in range(1, 7))}, "[fish_not_counted]"),
        ({"shark_damage": DAMAGE + "opah,old,9.85,1.5\nopah,new,5,1\n"}, "[raised_counts]"),
        ({"soak_times": "period,soak_hours\nold,600\nnew,540\n"}, "[long_soak]"),
    ],
)  # fmt: skip
def test_doubtful_inputs_give_a_warning(tmp_path, tables, message):
    assert message in " ".join(plan(project(tmp_path, DEPTH | tables), ()).warnings)

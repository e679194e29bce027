import contextlib
import re

import numpy as np
import pytest
from assessing import casal2_model, prepared, same_arrays
from casal2_models import CURRENT, OLD, edited
from hypothesis import given, settings
from hypothesis import strategies as st

from support import write
from wgfsa.cli import app
from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.model.arrays import PRIORS
from wgfsa.stock_assessment.method.model.building import build
from wgfsa.stock_assessment.reading.casal2.convert import convert
from wgfsa.stock_assessment.reading.casal2.reader import read_casal2


def model_of(folder, text, **others):
    files = {name.replace("_", "."): content for name, content in others.items()}
    return casal2_model(write(folder, {"config.csl2": text, **files}))


def values_of(model):
    return dict(zip(model.unknowns.names, model.unknowns.values, strict=True))


def test_both_spellings_give_one_model(tmp_path):
    apart = ("Deaths Shedding", "Deaths"), ("processes Older", "processes Shedding Older")
    old, current = (model_of(tmp_path, edited(text, *apart)) for text in (OLD, CURRENT))
    # Only the fish that tagging kills differ: today's Casal2 leaves them among the untagged.
    assert (old.arrays.tags.leaving[2], current.arrays.tags.leaving[2]) == (1, 0.9)
    assert same_arrays(old.arrays, current.with_arrays(tags=old.arrays.tags).arrays)
    assert values_of(old) == values_of(current)
    assert (values_of(old)["year_class_2002"], values_of(old)["steepness"]) == (0.5, 0.8)
    assert np.array(old.unknowns.names)[old.unknowns.free].tolist() == [
        "b0",
        *(f"year_class_{y}" for y in (2002, 2003, 2004)),
    ]


def test_an_include_may_be_quoted_nested_and_within_a_block(tmp_path):
    table = re.search(r"table catches.*?end_table\n", OLD, re.DOTALL)[0]
    files = {
        "config.csl2": OLD.replace(table, '!include "parts\\first.csl2"\n'),
        "parts/first.csl2": "!include second.csl2",
        "parts/second.csl2": table,
    }
    assert casal2_model(write(tmp_path, files)).catches.Line.sum() == 180


def test_transformed_parameters_of_the_current_version(tmp_path):
    text = CURRENT[: CURRENT.index("@estimate B0")] + (
        "@parameter_transformation Log\ntype log\nparameters process[Recruits].b0\n"
        "@estimate B0\nparameter parameter_transformation[Log].log_parameter\nlower_bound 5\nupper_bound 10\ntype uniform\n"
        "@parameter_transformation Stick\ntype simplex\nsum_to_one false\nprior_applies_to_restored_parameters true\n"
        "parameters process[Recruits].recruitment_multipliers{2003:2005}\n"
        "@estimate Classes\nparameter parameter_transformation[Stick].simplex\nlower_bound -10\nupper_bound 10\ntype lognormal\nmu 1\ncv 0.9\n"
    )
    model = model_of(tmp_path, text.replace("standardise_years 2003:2005\n", ""))
    assert (model.unknowns.lower[0], PRIORS[model.arrays.priors.kind[0]]) == (
        np.exp(5),
        "uniform_on_log",
    )
    assert model.unknowns.free.sum() == 3
    assert model.arrays.priors.simplex.tolist() == [1, 0.9]
    assert [values_of(model)[f"year_class_{y}"] for y in (2002, 2003, 2004)] == [1, 3, 2]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("@report Anything", "@timevarying Anything", "not supported"),
        ("age 1\nycs", "age 2\nycs", "must run from 1999"),
        ("detection 0.9", "detecton 0.9\ndetection 0.9", "Did you mean 'detection'"),
        ("n 200", "n 200\nn 300", "already has this key"),
        ("tag_loss_type single", "tag_loss_type triple", "Use single or double"),
        ("type logistic", "type inverse_logistic", "not supported"),
        ("Recruits Deaths Tags02", "Deaths Tags02", "one process of recruitment"),
        ("m 0.3", "m 0.3 0.4 0.3*4", "differs within one sex"),
        ("n 200\nu_max 0.9", "n 200\nu_max 0.5", "differs from that at"),
        ("2003 0.3 0.3 0.2 0.2", "2003 0.3 0.3 0.4", "has 3 values, and needs 4"),
        ("2003 0 2 1", "2003 0 2 nan", "'nan' is not a number"),
        ("2003 0 2 1", "2003 1000 2 1", "more were recaptured than scanned"),
        ("process[Recruits].b0", "age_length[Plain].k", "cannot be estimated"),
        (
            "parameter process[Recruits].b0\nlower_bound 100",
            "parameter selectivity[Mature].a50\nlower_bound 1",
            "cannot estimate it",
        ),
        ("lower_bound 100", "lower_bound 5000", "outside the bounds"),
        ("ssb SSB", "ssb SB", "Did you mean 'SSB'"),
        ("ycs_years 2000:2005", "ycs_years 1:999999999", "too many values"),
        ("mu 1*3", "mu 1*999999", "too many values"),
        ("names m,f.none,2002:2003", "names 1:9999.1:9999", "too many values"),
        ("type anything */", "type anything", "never ends"),
    ],
)
def test_what_cannot_be_followed_is_an_error_with_its_file_and_line(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=rf"config\.csl2, line \d+: .*{re.escape(cause)}"):
        model_of(tmp_path, edited(OLD, (old, new)))


def test_the_line_is_that_of_the_included_file(tmp_path):
    with pytest.raises(InputError, match=r"more\.csl2, line 4: @addressable X"):
        model_of(
            tmp_path, OLD + "!include more.csl2", more_csl2="/* two\nlines */\n\n@addressable X"
        )


def test_only_csl2_files_are_included_from_outside_the_folder_and_none_in_a_cycle(tmp_path):
    outside = write(tmp_path, {"outside.txt": OLD, "shared.csl2": OLD})
    assert model_of(tmp_path / "model", '!include "../shared.csl2"').catches.Line.sum() == 180
    for name in ("../outside.txt", outside, "..\\outside.txt"):
        with pytest.raises(InputError, match="outside the model's folder"):
            model_of(tmp_path / "model", f"!include {name}")
    with contextlib.suppress(OSError):  # Windows may refuse to make a link
        (tmp_path / "model" / "link.csl2").symlink_to(outside)
        with pytest.raises(InputError, match="outside the model's folder"):
            model_of(tmp_path / "model", "!include link.csl2")
    with pytest.raises(InputError, match=r"cycle \(config.csl2 includes a.csl2 includes config"):
        model_of(tmp_path, "!include a.csl2", a_csl2="!include config.csl2")


@pytest.mark.parametrize(("files", "copies"), [(25, 1), (10, 9)])
def test_includes_are_limited_in_depth_and_number(tmp_path, files, copies):
    chain = {f"f{n}_csl2": f"!include f{n + 1}.csl2\n" * copies for n in range(files)}
    with pytest.raises(InputError, match="1000 includes, nested 20 deep"):
        model_of(tmp_path, "!include f0.csl2", **chain, **{f"f{files}_csl2": ""})


ODD = [
    "",
    "*",
    "+",
    "*+",
    "0",
    "-1",
    "1",
    "2",
    "1e999",
    "1e-320",
    "1e300",
    "2001",
    "9999",
    "1:3",
    "x*0",
    ",",
    "=",
    "Tag=",
    "format=*",
    "@",
    "table",
    "end_table",
    "/*",
    "#",
    "!include",
    "{}",
    "é\0",
    "none",
    "\n",
]
WORDS = st.sampled_from(ODD) | st.sampled_from(sorted(set(OLD.split()) | set(CURRENT.split())))


@settings(max_examples=400)
@given(
    st.sampled_from([OLD, CURRENT]),
    st.randoms(use_true_random=True),
    st.lists(WORDS, min_size=1, max_size=2),
)
def test_any_edit_gives_a_model_or_a_clear_error(tmp_path_factory, text, random, words):
    lines = [line.split() for line in text.splitlines()]
    for word in words:
        line = random.choice([line for line in lines if line])
        if random.random() < 0.15:
            line.clear()
        else:
            line[max(random.randrange(len(line)), random.randrange(len(line)))] = word
    changed = "\n".join(map(" ".join, lines))
    with contextlib.suppress(InputError):
        path = tmp_path_factory.getbasetemp() / "config.csl2"
        model = build(read_casal2(path, None, lambda _: changed, lambda _: None))
        assert np.isfinite(model.unknowns.values).all()


@given(st.text(max_size=200) | st.lists(WORDS, max_size=40).map(" ".join))
def test_any_text_gives_a_clear_error(tmp_path_factory, text):
    with pytest.raises(InputError, match=r"config\.csl2"):
        read_casal2(tmp_path_factory.getbasetemp() / "config.csl2", None, lambda _: text, print)


def test_a_converted_model_is_the_same_model_and_overwrites_nothing(tmp_path):
    config = write(tmp_path, {"config.csl2": OLD})
    app(["convert-casal2", str(config), str(tmp_path / "native")], standalone_mode=False)
    (file,) = tmp_path.glob("native/*.yaml")
    native, original = prepared(file).data.model, casal2_model(config)
    assert same_arrays(native.arrays, original.arrays)
    assert values_of(native) == values_of(original)
    assert values_of(prepared(file, "biology.steepness=0.6").data.model)["steepness"] == 0.6
    with pytest.raises(InputError, match="would be overwritten"):
        convert(config, tmp_path / "native")


def test_a_casal2_model_follows_the_season_and_refuses_native_keys(tmp_path):
    file = write(
        tmp_path,
        {
            "a.yaml": "analysis: stock_assessment\nseason: 2004\ncasal2: config.csl2",
            "config.csl2": OLD,
        },
    )
    early = prepared(file)
    assert early.data.model.seasons[-1] == 2004
    assert early.data.left_out == {"catches": 2, "survey": 1}
    assert "biology" not in dict(early.parameters)
    assert "stop in 2005/06, short of 2007/08" in prepared(file, "season=2008").reading.warnings[0]
    with pytest.raises(InputError, match="the Casal2 model settles biology"):
        prepared(file, "biology.steepness=0.6")


def test_everything_unsupported_is_listed_at_once(tmp_path):
    text = edited(
        CURRENT,
        ("@report Anything", "@time_varying Drift"),
        ("type double_normal", "type increasing"),
        ("likelihood multinomial", "likelihood dirichlet"),
        ("type ageing", "type ageing\nspeed 2"),
        ("n 200\nu_max", "n 200\nloss_rate 1\nu_max"),
        ("categories *+", "categories m.none"),
    )
    with pytest.raises(InputError) as error:
        model_of(tmp_path, text)
    rows = re.findall(r"config\.csl2, line \d+ +(@.*?)  ", str(error.value))
    assert sorted(rows) == [
        "@observation Ages, likelihood",
        "@observation Found02, categories",
        "@process Older, speed",
        "@process Tags03, loss_rate",
        "@selectivity Dome, type",
        "@time_varying Drift",
    ]


def test_a_projection_and_an_undefined_penalty_are_warnings(tmp_path):
    text = edited(
        CURRENT, ("@report Anything", "@project Ahead"), ("@penalty Catches", "@penalty X")
    )
    keys = "analysis: stock_assessment\nseason: 2006\ncasal2: config.csl2"
    inputs = prepared(write(tmp_path, {"a.yaml": keys, "config.csl2": text}))
    assert {"casal2_projections", "undefined_penalty"} <= {d.key for d in inputs.reading.doubts}
    assert inputs.data.model.arrays.fishing.limit.multiplier == 0


def test_a_file_for_the_original_casal_is_named_as_such(tmp_path):
    with pytest.raises(InputError, match="is for the original CASAL"):
        model_of(tmp_path, "{ A comment }\n@initialization\nB0 5000\n@annual_cycle\ntime_steps 3")

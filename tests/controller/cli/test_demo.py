import pytest

from controller.atterberg import STANDARDS


def misses(document):
    """What a demo's JSON shows to be wrong with the rig."""
    result, trials, truth = document["result"], document["trials"], document["truth"]
    allowed = max(1, 0.02 * truth["liquid_limit"])
    checks = {
        "status": result["status"] == "valid",
        "blows": [trial["blows"] for trial in trials] == truth["blows"],
        "rate": all(1.9 <= trial["rate_min"] <= trial["rate_max"] <= 2.1 for trial in trials),
        "limit": abs((result["liquid_limit"] or 0) - truth["liquid_limit"]) <= allowed,
    }
    return [name for name, met in checks.items() if not met]


BALANCES = {"wsdot": "{protocol: ohaus, mode: print}", "mndot": "{protocol: and, mode: stream}"}


@pytest.mark.long
@pytest.mark.parametrize(("seed", "standard"), list(enumerate(STANDARDS, 1)))
def test_a_whole_test_finds_the_soil_s_limit(casagrande, tmp_path, seed, standard):
    (config := tmp_path / "config.yaml").write_text(f"balance: {BALANCES.get(standard, '')}")
    ran = casagrande("demo", "--seed", seed, "--standard", standard, "--config", config, "--json")
    assert (ran.code, ran.json["result"]["standard"]) == (0, standard)
    assert misses(ran.json) == []


def test_it_reads_like_a_test_and_is_kept_apart_from_real_records(casagrande, tmp_path):
    first = casagrande("demo", "--data", tmp_path)
    assert all(words in first.out for words in ("Height of drop", "Trial 3", "Oven", "LL ", "PI "))
    assert casagrande("demo", "--data", tmp_path).out == first.out
    assert casagrande("status", "--sim", "--data", tmp_path, "--json").json["ready"]
    assert not casagrande("status", "--data", tmp_path, "--json").json["ready"]


def test_an_unknown_standard_is_refused(casagrande):
    ran = casagrande("demo", "--standard", "bs-1377")
    assert ran.code == 2
    assert "astm-d4318" in ran.err

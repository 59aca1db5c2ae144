"""What a release offered and stored, as release_record.py kept it, must go on working. Additions pass."""

import json
import pickle

import numpy as np
import pytest
from release_record import RELEASED, offered

import hpcmarkov


def label(path):
    return str(path.relative_to(RELEASED))


@pytest.mark.parametrize("record", sorted(RELEASED.glob("*/offered.json")), ids=label)
def test_every_name_keeps_its_parameters(record):
    now = offered()
    for name, released in json.loads(record.read_text()).items():
        positional = [each for each in released if each[1] != "KEYWORD_ONLY"]
        assert now[name][:len(positional)] == positional, name
        assert all(each in now[name] for each in released), name


@pytest.mark.parametrize("record", sorted(RELEASED.glob("*/*.npz")), ids=label)
def test_what_was_saved_or_pickled_still_multiplies(record):
    with np.load(record) as product:
        for opened in [hpcmarkov.load(record.with_suffix(".saved")), pickle.loads(record.with_suffix(".pickle").read_bytes())]:
            np.testing.assert_allclose(opened @ product["x"], product["y"], rtol=0, atol=1e-12 * abs(product["y"]).max())

import pytest

import rtpdesk
from rtpdesk.model import edits
from rtpdesk.model.validation import validate

UTILITY = rtpdesk.load("example:utility")
COAL = UTILITY["units"]["name"].index("Ironbridge coal")


def test_a_renamed_unit_keeps_its_steps():
    renamed = edits.set_cells(UTILITY, "units", {"name": {COAL: "Coal"}})
    assert renamed["blocks"]["unit"].count("Coal") == 3
    assert validate(renamed) == []


def test_taking_anothers_name_does_not_take_its_steps():
    assert edits.set_cells(UTILITY, "units", {"name": {COAL: "Eastport gas"}})["blocks"] == UTILITY["blocks"]


def test_a_renamed_profile_is_renamed_everywhere():
    renamed = edits.rename_profile(UTILITY, "homes", "houses")
    assert renamed["loads"]["mw"][0] == "houses"
    assert validate(renamed) == []


@pytest.mark.parametrize("name", ["shops", "hours", "12", ""])
def test_a_profile_cannot_take_an_unusable_name(name):
    with pytest.raises(rtpdesk.InputError):
        edits.rename_profile(UTILITY, "homes", name)


def test_steps_follow_a_copied_or_deleted_unit():
    copied = edits.duplicate_rows(UTILITY, "units", [COAL])
    assert copied["blocks"]["unit"].count("Ironbridge coal copy") == 3
    assert edits.delete_rows(copied, "units", [UTILITY["units"].size]) == UTILITY

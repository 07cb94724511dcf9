"""Several people, through files of saved answers."""

import shutil

import pandas as pd
import pytest

import pskyline

FLATS = pd.DataFrame({"rent": range(500, 1400, 100), "size": range(30, 120, 10)})


def answered(path, column, sign):
    dialogue = pskyline.ask(FLATS, "low(rent), high(size)")
    for _ in range(8):
        first, second = (sign * FLATS[column][row] for row in dialogue.question)
        dialogue.answer("first" if first > second else "second")
        dialogue.save(path)
    return path


def test_two_people_meet_in_the_middle_and_a_third_starts_from_them(tmp_path):
    ana, ben = (
        answered(tmp_path / "ana.json", "rent", -1),
        answered(tmp_path / "ben.json", "size", 1),
    )
    before = ana.read_bytes()
    found = pskyline.together(FLATS, [ben, ana], top=1)
    assert found.rows.rent.tolist() == [900] and "rent to ana" in found.words
    assert [(own.name, own.favourite) for own in found.people] == [("ana", 0), ("ben", 8)]

    crowd = [ana, *(shutil.copy(ana, tmp_path / f"{at}.json") for at in range(8))]
    alone, one, helped = (
        pskyline.ask(FLATS, "low(rent), high(size)", others=own) for own in ([], ana, crowd)
    )
    assert one.result().confidence.others == pytest.approx(0.25)
    assert helped.result().confidence.rows[0] > alone.result().confidence.rows[0] + 0.15
    with pytest.raises(pskyline.InputError, match="left as it is"):
        helped.save(ana)
    with pytest.raises(pskyline.InputError, match="ana.json"):
        pskyline.together(FLATS[["rent"]], [ana])
    assert ana.read_bytes() == before


def test_limits_hold_or_are_said_to_clash(tmp_path):
    def limited(name, limit):
        pskyline.ask(FLATS, "low(rent), high(size)", where=limit).save(tmp_path / name)
        return tmp_path / name

    ana, ben, cai = map(limited, ["ana", "ben", "cai"], ["rent <= 850", "size >= 50", "size >= 80"])
    found = pskyline.together(FLATS, [ana, ben], top=5)
    assert sorted(found.rows.rent) == [700, 800] and not found.clash and found.breaks == [[], []]
    assert found.people[0].limits == ["rent <= 850"]

    with pytest.warns(UserWarning, match="No row suits everyone"):
        found = pskyline.together(FLATS, [ana, cai], top=3)
    assert found.clash == [("ana", "rent <= 850"), ("cai", "size >= 80")]
    breaks = dict(zip(found.rows.rent, found.breaks, strict=True))
    assert breaks == {800: found.clash[1:], 900: found.clash, 1000: found.clash[:1]}

"""Symbols and fractions as they are set."""

import re
import shutil
import subprocess

import pytest
from PIL import ImageFont

from xlcalc.reports.kit.fractions import stacked
from xlcalc.reports.kit.lettering import LATIN, ems, runs
from xlcalc.reports.kit.paragraphs import wrapped

MARKS = {"italic": "*{}*", "subscript": "_{}_", "upright": "{}", "japanese": "{}"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ΣTreqE", "Σ*T*_reqE_"),
        ("σvi", "*σ*_vi_"),
        ("Wsinα", "*W*sin*α*"),
        ("tanφ1", "tan*φ*_1_"),
        ("ΔPi", "Δ*P*_i_"),
        ("τ1,ult", "*τ*_1,ult_"),
        ("max(Lei,Lemin)", "max(*L*_ei_,*L*_emin_)"),
        ("Nγ", "*N*_γ_"),
        ("KG'", "*K*_G_'"),
        ("(kN・m/m)", "(kN・m/m)"),
        ("N/mm²", "N/mm²"),
        ("Duncan-Chang、Bishop、Spencer、Excel、xlcalc", "Duncan-Chang、Bishop、Spencer、Excel、xlcalc"),
        ("OK と NG、SS400", "OK と NG、SS400"),
    ],
)
def test_symbols_get_subscripts_and_words_do_not(text, expected):
    assert "".join(MARKS[role].format(piece) for role, piece in runs(text)) == expected


@pytest.mark.parametrize("text", ["  Fs・MD － MR", "Lei Lsi", "　H が 0.1 m のとき", "qd ＋ qLi"])
def test_lettering_loses_no_character_and_makes_no_run_of_spaces(text):
    assert "".join(piece for _, piece in runs(text)) == text
    assert all(piece.strip() for _, piece in runs(text))


def test_widths_are_those_of_the_font():
    found = shutil.which("fc-match") and subprocess.check_output(
        ["fc-match", "-f", "%{file}", LATIN], text=True
    )
    if not found or not re.search("LiberationSerif|times", found, re.I):
        pytest.skip("no font with the widths of Times")
    font = ImageFont.truetype(found, 1000)
    for text in ("1.20×4038.621", "2×(0.0×0.000+1.0×38.000×tan30.0°)", "max(min(3.841, 1.000), 0)", "——–"):
        assert ems(text, plain=True) == pytest.approx(font.getlength(text) / 1000, rel=0.04)


def test_each_bar_covers_its_fraction_and_little_more():
    fractions = [("Fda・MD － MR", "R・ΣA"), ("2", "H²")]
    top, middle, bottom = stacked([fractions[0], "＋", fractions[1]])
    for bar, sides in zip(re.finditer("[—–]+", middle), fractions, strict=True):
        left, right = ems(middle[: bar.start()] + "—") - 1, ems(middle[: bar.end()])
        assert 0 < right - left - max(map(ems, sides)) <= 1.1
        for line, side in zip((top, bottom), sides, strict=True):
            end = ems(line[: line.rindex(side) + len(side)])
            assert end - ems(side) / 2 == pytest.approx((left + right) / 2, abs=0.3)


def test_a_paragraph_never_ends_in_a_stray_syllable():
    for length in range(40, 110):
        lines = wrapped("あ" * length + "。", 49)
        assert "".join(lines) == "あ" * length + "。"
        assert max(map(len, lines)) <= 49
        assert len(lines[-1]) > 3

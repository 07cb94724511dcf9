"""The same cells give the same rows, whatever holds them."""

import csv
import json
import random
import subprocess
import zipfile

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as parquet
import pytest
from test_command import COMMAND

import pskyline

pytestmark = pytest.mark.filterwarnings("ignore::pskyline.DataWarning")

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINK = '<Relationships><Relationship Id="a" Type="{}" Target="{}"/></Relationships>'


def write_workbook(path, lines):
    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        return "<c/>" if value is None else f"<c><v>{value}</v></c>"

    rows = "".join(f"<row>{''.join(map(cell, line))}</row>" for line in lines)
    sheets = '<sheets><sheet name="a" sheetId="1" r:id="a"/></sheets>'
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("[Content_Types].xml", "<Types/>")
        book.writestr("_rels/.rels", LINK.format(f"{OFFICE}/officeDocument", "xl/workbook.xml"))
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{OFFICE}">{sheets}</workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", LINK.format(f"{OFFICE}/worksheet", "a.xml"))
        book.writestr("xl/a.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")


def random_lines(draw):
    def line(name):
        size = draw.choice(["256 GB", "512 GB", "1 TB", "2 TB"])
        return [name, draw.randrange(1, 900), draw.randrange(1, 90) / 4, draw.choice("sm"), size]

    lines = []
    ending = draw.choice(["Total", "East Total", "average", "mean", "Weights"])
    for _ in range(draw.randrange(1, 3)):
        block = [line(draw.choice(["a", "b", "c", "average"])) for _ in range(draw.randrange(2, 7))]
        last = line(ending)
        if draw.random() < 0.7:
            share = 1 if "Total" in ending else 1 / len(block)
            last[1:3] = [round(share * sum(each[at] for each in block), 2) for at in (1, 2)]
        lines += [*block, last]
    for each in lines:
        each[3] = {"s": "s", "m": "min"}[each[3]]
    return [["name", "sold", "time", "time_unit", "disk"], *lines]


def test_csv_parquet_a_workbook_and_frames_give_the_same_rows(tmp_path):
    for seed in range(30):
        draw = random.Random(seed)
        header, *lines = random_lines(draw)
        columns = dict(zip(header, map(list, zip(*lines, strict=True)), strict=True))
        columns["sold"] = list(map(float, columns["sold"]))
        prefer = draw.choice(["high(sold)", "high(sold) * low(time)", "high(disk) * high(time)"])
        with open(tmp_path / "t.csv", "w", newline="") as file:
            csv.writer(file).writerows([header, *lines])
        parquet.write_table(pa.table(columns), tmp_path / "t.parquet")
        write_workbook(tmp_path / "t.xlsx", [header, *lines])

        found = {}
        for name in ["t.csv", "t.parquet", "t.xlsx"]:
            arguments = [COMMAND, "best", tmp_path / name, "--prefer", prefer, "--format", "json"]
            found[name] = [
                row - 1 for row in json.loads(subprocess.check_output(arguments))["rows"]
            ]
        for make in [dict, pa.table, pd.DataFrame, pl.DataFrame, pl.LazyFrame]:
            found[make] = pskyline.best_indices(make(columns), prefer).tolist()
        assert all(rows == found["t.csv"] for rows in found.values()), (seed, found)


def test_a_frame_says_what_it_left_out_or_doubts():
    sales = {"region": ["a", "b", "Total"], "sold": [113, 259, 372]}
    with pytest.warns(pskyline.DataWarning, match="left out the rows that sum up"):
        assert pskyline.best_indices(sales, "high(sold)").tolist() == [1]
    with pytest.warns(pskyline.DataWarning, match="so it was kept"):
        assert pskyline.best_indices({**sales, "sold": [1, 2, 9]}, "high(sold)").tolist() == [2]


@pytest.mark.parametrize("make", [dict, pa.table, pd.DataFrame, pl.DataFrame, pl.LazyFrame])
def test_a_total_far_from_either_end_of_a_frame_is_found(make):
    sold = [row % 7 for row in range(6000)]
    sold[3000], sold[5000] = sum(sold[:3000]), 9
    names = ["East Total" if row == 3000 else "shop" for row in range(6000)]
    frame = make({"name": names, "sold": sold})
    assert pskyline.best_indices(frame, "high(sold)").tolist() == [5000]


def test_conditions_take_or_and_not_contains():
    frame = {"name": ["Acme One", "Bolt", None, "Crux"], "price": [3, 2, 0, 1]}
    for where, rows in [("name contains acme or price = 2", [1]), ("name not contains b", [3])]:
        assert pskyline.best_indices(frame, "low(price)", where=where).tolist() == rows

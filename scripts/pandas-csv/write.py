"""Writes tables with pandas' to_csv into a folder, with a manifest of what each holds."""

import csv
import itertools
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

ROWS = 150
WORDS = ["Chad", "São Tomé", "Li, J", 'say "hi"', "two\nlines", "a;b", "C#"]

FORMS: dict[str, dict[str, Any]] = {
    "default": {},
    "tabs": {"sep": "\t"},
    "bars": {"sep": "|"},
    "spaces": {"sep": " ", "na_rep": "NA", "index_label": False},
    "decimal commas": {"sep": ";", "decimal": ","},
    "NA": {"na_rep": "NA"},
    "question marks": {"na_rep": "?"},
    "exponents": {"float_format": "%.17e"},
    "all quoted": {"quoting": csv.QUOTE_ALL},
    "text quoted": {"quoting": csv.QUOTE_NONNUMERIC},
    "CRLF": {"lineterminator": "\r\n"},
    "UTF-8 with a mark": {"encoding": "utf-8-sig"},
    "UTF-16": {"encoding": "utf-16"},
    "Windows-1252": {"encoding": "cp1252"},
    "gzip": {"compression": "gzip"},
    "a named index": {"index_label": "key"},
    "no corner": {"index_label": False},
}


def frames() -> dict[str, pd.DataFrame]:
    random = np.random.default_rng(1)
    values = random.normal(size=(ROWS, 3))
    gaps = np.where(random.random(values.shape) < 0.3, np.nan, values)
    words = [f"{WORDS[i % len(WORDS)]} {i}" for i in range(ROWS)]
    short = values.round(4)
    return {
        "floats": pd.DataFrame(values),
        "integers": pd.DataFrame(random.integers(0, 10, values.shape)),
        "one column": pd.DataFrame(values[:, :1]),
        "gaps": pd.DataFrame(gaps, columns=["mass", "größe", "p, %"]),
        "years": pd.DataFrame(values, index=words, columns=[2020, 2010, 2000]),
        "dates": pd.DataFrame(values, index=pd.date_range("2024-01-01", periods=ROWS), columns=list("xyz")),
        "text": pd.DataFrame({"x": values[:, 0], "word": words, "y": values[:, 1]}),
        "lists": pd.DataFrame({"x": values[:, 0], "v": values.tolist()}),
        "arrays": pd.DataFrame({"x": values[:, 0], "v": list(short)}),
    }


def contents(frame: pd.DataFrame, index: bool) -> tuple[np.ndarray, dict[int, list[str]]]:
    """The numbers, and the text columns by position."""
    columns = [frame[name] for name in frame.columns]
    if index:
        columns.insert(0, frame.index.to_series())
    is_text = [isinstance(column.iloc[0], str | pd.Timestamp) for column in columns]
    numbers = [np.array(column.tolist(), float) for column, text in zip(columns, is_text) if not text]
    texts = {i: column.astype(str).tolist() for i, column in enumerate(columns) if is_text[i]}
    return np.column_stack(numbers), texts


def main(folder: Path) -> None:
    manifest = []
    cases = itertools.product(frames().items(), FORMS.items(), [True, False], [True, False])
    for i, ((name, frame), (form, options), index, header) in enumerate(cases):
        frame.to_csv(folder / f"{i}.csv", index=index, header=header, **options)
        numbers, texts = contents(frame, index)
        np.save(folder / f"{i}.npy", numbers)
        told = {
            "header": header,
            "delimiter": options.get("sep", ","),
            "decimal": options.get("decimal", "."),
            "encoding": "windows-1252" if options.get("encoding") == "cp1252" else None,
            "missing": [options.get("na_rep", "")],
            "textColumns": list(texts),
        }
        manifest.append(
            {
                "name": f"{name}, {form}, index={index}, header={header}",
                "options": {key: value for key, value in told.items() if value is not None},
                "texts": list(texts.values()),
            }
        )
    (folder / "manifest.json").write_text(json.dumps(manifest))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

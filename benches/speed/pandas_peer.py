"""The peer: a pandas pass-through that adds nine columns and plans nothing.

Needs `pip install pandas python-calamine xlsxwriter`.
"""

import sys

import pandas as pd


def main(source: str, target: str) -> None:
    items: pd.DataFrame = pd.read_excel(source, engine="calamine")
    for number in range(1, 9):
        items[f"Added {number}"] = items["Unit cost"] * number
    items["Why"] = "Cut from " + items["Mean demand"].astype(str) + ": the budget earns more elsewhere"
    items.to_excel(target, engine="xlsxwriter", index=False)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])

"""Reads a dot plot or a synteny plot back from its SVG."""

import re
from xml.etree import ElementTree


def parse(svg):
    return ElementTree.fromstring(svg.encode("latin-1"))


def texts(root):
    return [element.text for element in root.findall(".//{*}text")]


def dot_lines(root, strand, width, height):
    """The lines of a dot plot as (x0, y0, x1, y1), on axes of that many units, rounded to whole ones."""
    frame = {key: int(value) for key, value in root.find("*[@class='frame']").items() if value.isdigit()}
    paths = "".join(path.get("d") for path in root.findall(f"*[@class='{strand}']"))

    def point(x, y):
        return (round((x - frame["x"]) * width / frame["width"]),
                round((frame["y"] + frame["height"] - y) * height / frame["height"]))
    lines = [[int(number) for number in line] for line in re.findall(r"M(\d+) (\d+)l(\d+) (-?\d+)", paths)]
    return sorted(point(x, y) + point(x + across, y + down) for x, y, across, down in lines)


def ribbons(root, strand):
    """How many ribbons there are below each genome."""
    return [len(group) for group in root.findall(f"*[@class='{strand}']")]

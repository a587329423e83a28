"""What the forms of a tree cost whole commands: opening an index, and listing positions where SA is sampled.
Each is beside the --baseline."""

from functools import partial

from bench import Bench, Table, take_turns
from genomes import Collection

TURNS = 3
SPEEDS = [1, 4, 6, 8]
OPENING = {"count": ["-p", "GATTACAGATTACA"], "tree": ["-e", "root"]}  # the second checks every section
LISTING = {"locate": ["-p", "GATTA"], "repeats": ["--bed", "-l", "50"]}

Indexes = dict[str, tuple[Bench, list[str]]]  # by label: whose rlcst builds it, and with which flags


def best_seconds(
    bench: Bench, collection: Collection, commands: dict[str, list[str]], indexes: Indexes
) -> dict[str, list[float]]:
    """For each index, the time of each command. All indexes must give the same lines."""
    jobs = {
        (label, name): partial(owner.run, owner.rlcst, name, *arguments, owner.index(collection, *flags))
        for label, (owner, flags) in indexes.items()
        for name, arguments in commands.items()
    }
    runs = take_turns(jobs, TURNS)
    for label, name in runs:
        first = runs[next(iter(indexes)), name][0]
        bench.agree(f"{collection.name}: {name}, {label}", runs[label, name][0].text(), first.text())
    return {label: [min(run.seconds for run in runs[label, name]) for name in commands] for label in indexes}


def run(bench: Bench) -> list[Table]:
    opening = Table("Opening, seconds", ["collection", "index", "count one pattern", "check every section"])
    listing = Table("Listing positions, seconds", ["collection", "index", "locate GATTA", "repeats --bed"])
    baseline: Indexes = {"baseline": (bench.baseline, [])} if bench.baseline else {}
    for collection in bench.collections("saureus", "pneumo"):
        default: Indexes = {"default": (bench, [])}
        for label, times in best_seconds(bench, collection, OPENING, default | baseline).items():
            opening.add(collection.name, label, *times)
        if bench.run(bench.rlcst, "stats", bench.index(collection)).facts()["part_form.sa"] == "samples":
            speeds = {f"--speed {speed}": (bench, [f"--speed={speed}"]) for speed in SPEEDS}
            for label, times in best_seconds(bench, collection, LISTING, speeds | baseline).items():
                listing.add(collection.name, label, *times)
    return [opening, listing]

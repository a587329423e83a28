"""The suffix tree's operations beside SDSL's cst_sct3 and cst_sada, PFP-CST and the --baseline.

PFP-CST is taken from PATH as `pfp-cst-probe TEXT`, which prints `key<TAB>value` lines: symbols, bytes, and
the ns of each operation that it has, on nodes chosen as probe.h says.
"""

from collections.abc import Callable
from statistics import geometric_mean

from bench import Bench, Table, take_turns
from chart import Point, space_time_chart
from genomes import Collection

OPERATIONS = ["sa", "isa", "lcp", "parent", "next_sibling", "string_depth", "lca", "slink", "wlink", "child"]
MODES = ["independent", "dependent", "batch"]
OTHER_TIMES = ["open_seconds", "sa_range", "tree_depth", "level_ancestor", "level_ancestor_12"]
SPEEDS = [1, 8]
VECTORS = ["avx2", "none"]
PEERS = ["cst_sct3", "cst_sada", "PFP-CST"]
TURNS = 3
MOST_PEER_SYMBOLS = 200_000_000  # SDSL would take most of an hour on haplo1k

Facts = dict[str, str]
Probe = Callable[[], Facts]


def times(facts: Facts, mode: str) -> list[float | None]:
    keys = (f"{mode}.{operation}" for operation in OPERATIONS)
    return [float(facts[key]) if key in facts else None for key in keys]


def mean_time(facts: Facts, mode: str = "independent") -> float:
    return geometric_mean(time for time in times(facts, mode) if time)


def bits_per_symbol(facts: Facts) -> float:
    return 8 * int(facts["bytes"]) / int(facts["symbols"])


def answers(facts: Facts) -> Facts:
    return {key: value for key, value in facts.items() if key.startswith("answers.")}


def best_times(runs: list[Facts]) -> Facts:
    timed = (key for key in runs[0] if key.partition(".")[0] in (*MODES, *OTHER_TIMES, "walk"))
    return runs[0] | {key: min((facts[key] for facts in runs), key=float) for key in timed}


def rlcst_probe(bench: Bench, collection: Collection, *flags: str, vectors: str = "") -> Probe:
    program, index = bench.build / "tests/bench/bench_tree", bench.index(collection, *flags)
    return lambda: bench.run(program, index, bench.seconds, env={"RLCST_VECTORS": vectors}).facts()


def variant_probes(bench: Bench, collection: Collection) -> dict[str, Probe]:
    speeds = {f"--speed {speed}": rlcst_probe(bench, collection, f"--speed={speed}") for speed in SPEEDS}
    return speeds | {
        f"RLCST_VECTORS={most}": rlcst_probe(bench, collection, vectors=most) for most in VECTORS
    }


def peer_probes(bench: Bench, collection: Collection) -> dict[str, Probe]:
    sdsl, pfp = bench.program("sdsl_tree"), bench.program("pfp-cst-probe")

    def sdsl_probe(kind: str) -> Probe:
        stored = bench.scratch / f"{collection.name}.{kind}"
        return lambda: bench.run(str(sdsl), kind, collection.text(), bench.seconds, stored).facts()

    def pfp_probe() -> Facts:
        facts = bench.run(str(pfp), collection.text()).facts()
        return {f"independent.{key}" if key in OPERATIONS else key: facts[key] for key in facts}

    probes = {f"cst_{kind}": sdsl_probe(kind) for kind in ("sct3", "sada") if sdsl}
    return probes | ({"PFP-CST": pfp_probe} if pfp else {})


def probes_of(bench: Bench, collection: Collection) -> dict[str, Probe]:
    probes = {"rlcst": rlcst_probe(bench, collection)}
    if baseline := bench.baseline:
        probes["baseline"] = rlcst_probe(baseline, collection)
    symbols = int(bench.run(bench.rlcst, "stats", bench.index(collection)).facts()["symbols"])
    if collection.name == "homopolymer":
        return probes
    if symbols > MOST_PEER_SYMBOLS:
        return probes | {"--speed 1": rlcst_probe(bench, collection, "--speed=1")}
    return probes | variant_probes(bench, collection) | peer_probes(bench, collection)


def check_peers(bench: Bench, collection: Collection, peers: dict[str, Facts]) -> None:
    """The peers share one separator between records, so their answers are compared with those of an rlcst
    index of the very bytes that they were given."""
    compared = [name for name in peers if name != "PFP-CST"]  # which chooses its own nodes
    if not compared:
        return
    twin = bench.scratch / f"{collection.name}.bytes.rlcst"
    bench.run(bench.rlcst, "build", "--text", "-o", twin, collection.text())
    ours = answers(bench.run(bench.build / "tests/bench/bench_tree", twin, 0).facts())
    for name in compared:
        bench.agree(f"{collection.name}: {name}", ours, answers(peers[name]))


def operations_table(name: str, trees: dict[str, Facts]) -> Table:
    table = Table(
        f"{name}: ns per operation", ["tree", "queries", "bits per symbol", *OPERATIONS, "mean", "walk"]
    )
    for mode in MODES:
        for tree, facts in trees.items():
            if any(times(facts, mode)):
                first = mode == "independent"
                table.add(
                    tree,
                    mode,
                    bits_per_symbol(facts) if first else None,
                    *times(facts, mode),
                    mean_time(facts, mode) if mode != "batch" else None,
                    float(facts["walk"]) if first and "walk" in facts else None,
                )
    return table


def add_variants(bench: Bench, name: str, ours: Facts, variants: dict[str, Facts], table: Table) -> None:
    for variant, facts in ({"default": ours} | variants).items():
        table.add(name, variant, bits_per_symbol(facts), mean_time(facts), mean_time(facts, "batch"))
    for variant, facts in variants.items():
        bench.agree(f"{name}: {variant}", answers(facts), answers(ours))


def chart_points(ours: Facts, variants: dict[str, Facts], peers: dict[str, Facts]) -> list[Point]:
    curve = [("rlcst", ours), *(("", variants[f"--speed {speed}"]) for speed in SPEEDS)]
    points = [
        Point(label, bits_per_symbol(facts), mean_time(facts), label not in peers)
        for label, facts in (*curve, *peers.items())
    ]
    return sorted(points, key=lambda point: point.bits)


def run(bench: Bench) -> list[Table]:
    tables, panels = [], {}
    curve = Table(
        "Space against speed", ["collection", "rlcst", "bits per symbol", "mean ns, single", "mean ns, batch"]
    )
    others = Table(
        "Other operations of rlcst",
        ["collection", "open, s", "SA range, ns per cell", "tree depth, ns", "ancestor 1, ns", "12, ns"],
    )
    nodes = Table("Grammar nodes read by an operation", ["collection", *OPERATIONS])
    collections = list(
        bench.collections("pneumo", "sars2", "saureus", "saureus1", "haplo100", "haplo1k", "homopolymer")
    )
    probes = {
        (each.name, tree): probe for each in collections for tree, probe in probes_of(bench, each).items()
    }
    runs = take_turns(probes, TURNS)
    for collection in collections:
        name = collection.name
        facts = {tree: best_times(runs[owner, tree]) for owner, tree in runs if owner == name}
        versions = {version: facts.pop(version) for version in ("rlcst", "baseline") if version in facts}
        ours = versions["rlcst"]
        peers = {peer: facts[peer] for peer in PEERS if peer in facts}
        variants = {variant: facts[variant] for variant in facts if variant not in PEERS}
        for version, own in versions.items():
            bench.agree(f"{name}: {version}", answers(own), answers(ours))
            label = name if version == "rlcst" else f"{name}, {version}"
            others.add(label, *(float(own[key]) if key in own else None for key in OTHER_TIMES))
            if name != "homopolymer":
                nodes.add(label, *times(own, "nodes"))
        if name != "homopolymer":
            tables.append(operations_table(name, versions | peers))
        if variants:
            add_variants(bench, name, ours, variants, curve)
        if peers:
            check_peers(bench, collection, peers)
            panels[name] = chart_points(ours, variants, peers)
    if panels:
        (bench.out / "space-time.svg").write_text(space_time_chart(panels))
    return [*tables, nodes, others, curve]

"""rlcst amplicons, against trying both primers at every letter, and against ipcress."""

import random
import shutil
import unittest
from collections import Counter

import brute_genomes as brute
from harness import CommandTest, measures_memory, random_dna, reverse_complement, table


def pairs_from(rng, genomes, count, lengths):
    pairs = {}
    while len(pairs) < count:
        product, size = brute.draw(rng, genomes, rng.randrange(40, 200)), rng.choice(lengths)
        if len(product) > 2 * size:
            pairs[f"p{len(pairs)}"] = (
                brute.blur(rng, product[:size], 2),
                brute.blur(rng, reverse_complement(product)[: size + 1], 2),
            )
    return pairs


class Amplicons(CommandTest):
    def write_pairs(self, pairs):
        return self.write("primers.tsv", "".join(f"{name}\t{f}\t{r}\n" for name, (f, r) in pairs.items()))

    def check(self, genomes, pairs, indexes, max_length, budget=0, exact_end=0, circular=False):
        expected = brute.amplicons(
            genomes, pairs, max_length, budget=budget, exact_end=exact_end, circular=circular
        )
        self.assertTrue(expected)
        products = Counter((line[3], line[6]) for line in expected)
        words = (
            "-s",
            "-k",
            budget,
            "--exact-end",
            exact_end,
            "--max-length",
            max_length,
            *["--circular"] * circular,
        )
        for number, flags in enumerate(indexes):
            with self.subTest(flags=flags, words=words):
                done = self.run_rlcst(
                    "amplicons",
                    "-t",
                    1 + number,
                    *words,
                    brute.build(self, genomes, *flags),
                    self.write_pairs(pairs),
                )
                self.assertTrue(list(map(tuple, table(done.stdout))) == expected, done.stdout[:500])
                for name in pairs:
                    given = Counter(min(products[name, genome], 2) for genome in genomes)
                    self.assertRegex(
                        done.stderr,
                        rf"{name}: no product in {given[0]} genomes?, "
                        rf"one in {given[1]}, several in {given[2]}\n",
                    )

    def test_every_kind_finds_every_product(self):
        rng = random.Random(1)
        genomes = brute.draft_genomes(1, 5, 700, 10)
        pairs = pairs_from(rng, genomes, 6, (5, 9, 18)) | {
            "same": ("CAGCAG", "CAGCAG"),
            "tail": ("AAAAA", "TTTTT"),
        }
        contig = max(genomes["g0"].values(), key=len).upper()
        pairs["junction"] = contig[-4:] + contig[:8], reverse_complement(contig[50:62])
        pairs["around"] = reverse_complement(contig[20:32]), contig[-40:-28]
        kinds = [("--kind", kind) for kind in ("runs", "lz", "cdawg", "fm")]
        self.check(genomes, pairs, [(), ("--both-strands",), *kinds], 300)
        self.check(genomes, pairs, [(), ("--bidirectional",), ("--kind", "fm")], 150, budget=1)
        self.check(genomes, pairs, [(), ("--both-strands", "--bidirectional")], 5000, 2, 3, circular=True)

    def test_primers_that_bind_everywhere(self):
        rng = random.Random(2)
        long = random_dna(rng, 17_000)
        genomes = {
            "a": {"long": long[:9000] + "NN" + long[9000:].lower(), "tiny": "AC", "none": "NNN"},
            "b": {f"c{i}": random_dna(rng, 7) for i in range(1000)},
        }
        pairs = {
            "both": ("NAN", "CS"),
            "forward": ("NN", reverse_complement(long[16_385:16_395])),
            "reverse": (long[-10:], "RN"),
        }
        self.check(genomes, pairs, [(), ("--kind", "fm", "--both-strands")], 14)
        self.check(genomes, pairs | {"both": ("ASGT", "CCWG")}, [()], 20, 1, 1, circular=True)

    @unittest.skipUnless(shutil.which("ipcress"), "needs ipcress, from exonerate")
    def test_ipcress_finds_the_same_products(self):
        rng = random.Random(3)
        genomes = {
            name: {record: letters.upper().replace("N", "A") for record, letters in contigs.items()}
            for name, contigs in brute.draft_genomes(3, 8, 3000, 40).items()
        }
        pairs = pairs_from(rng, genomes, 25, (16, 20))
        index = brute.build(self, genomes)
        self.write(
            "ipcress.txt",
            "".join(f"{name} {f} {r} {len(f) + len(r)} 2000\n" for name, (f, r) in pairs.items()),
        )
        for budget in (0, 1):
            report = self.run_program(
                "ipcress",
                "--pretty",
                "no",
                "--seed",
                0,
                "--mismatch",
                budget,
                "--input",
                "ipcress.txt",
                "--sequence",
                *(f"{name}.fa" for name in genomes),
            ).stdout
            theirs = [
                [
                    words[1].split(":")[0],
                    words[5],
                    str(int(words[5]) + int(words[3])),
                    words[2],
                    str(int(words[6]) + int(words[9])),
                    "+" if words[10] == "forward" else "-",
                ]
                for words in map(str.split, report.splitlines())
                if words[:1] == ["ipcress:"] and words[10] in ("forward", "revcomp")
            ]
            ours = table(
                self.rlcst("amplicons", "-k", budget, "--max-length", 2000, index, self.write_pairs(pairs))
            )
            self.assertGreater(len(theirs), 50)
            self.assertEqual(sorted(line[:6] for line in ours), sorted(theirs))

    def test_a_table_may_be_as_a_lab_keeps_it(self):
        source = self.write("plasmid.fa", {"p": "TTGACCTAGCAAAACTGGTCAATT"})
        for text in (
            "cat GACYTAGC TTGACCAG\n",
            "# ours\ncat,gacyuagc,ttgaccag,20\r\n",
            "Our panel\nAssay;Reverse primer;Forward primer\ncat;5'-TTG ACC AG-3';5'-GAC YTA GC-3'\n",
        ):
            self.assertEqual(self.rlcst("amplicons", source, "-", stdin=text), "p\t2\t22\tcat\t0\t+\tp\n")
        self.assertEqual(
            self.rlcst("amplicons", source, "-", stdin="TTGACCAG\tGACYTAGC\n"),
            "p\t2\t22\tTTGACCAG/GACYTAGC\t0\t-\tp\n",
        )

    def test_bad_primers_are_refused_with_their_line(self):
        index = self.build({"a": "ACGTACGT"})
        for text, *mentions in (
            ("a\tGACCTAGC\tTTGACCAG\nb\tGACCTAGC\n", "line 2", "reverse primer"),
            ("name\tforward\treverse\na\tGACCTAGC\tTTGICCAG\n", "line 2", "inosine"),
            ("name\tforward\treverse\n", "no primers"),
            (">a\nACGT\n", "not a table"),
        ):
            self.assert_fails(("amplicons", index, self.write("primers.tsv", text)), "primers.tsv", *mentions)
        self.assert_fails(
            ("amplicons", self.build({"a": "MKLVEEFFPP"}), self.write_pairs({"p": ("ACGT", "ACGT")})),
            "index.rlcst",
            "not of DNA",
        )

    @measures_memory
    def test_memory_follows_neither_sites_nor_products(self):
        index = self.build({"a": "A" * 1_500_000})
        few, many = (
            self.peak_kilobytes("amplicons", "--max-length", 16, index, self.write_pairs({"p": pair}))
            for pair in (("CCCCCCCC", "GGGGGGGG"), ("AAAAAAAA", "NNNNNNNN"))
        )
        self.assertLess(many, few + 8000)


if __name__ == "__main__":
    unittest.main()

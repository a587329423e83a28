"""Building from a reference and a VCF file, against bcftools consensus and cases worked out on paper."""

import gzip
import os
import random
import shutil
import unittest

from harness import CommandTest, random_dna

HEADER = """##fileformat=VCFv4.2
##contig=<ID=chr1>
##contig=<ID=chr2>
##INFO=<ID=END,Number=1,Type=Integer,Description="End">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
##FORMAT=<ID=DP,Number=1,Type=Integer,Description="Depth">
#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"""
PLOIDY = {"two": 2, "one": 1, "three": 3, "male": 2}
SEEDS = int(os.environ.get("RLCST_VCF_SEEDS", 2))

needs_bcftools = unittest.skipUnless(shutil.which("bcftools") and shutil.which("samtools"),
                                     "needs bcftools and samtools")


def vcf(samples, *rows):
    """Each row is "CHROM POS REF ALT INFO GT...", with blanks."""
    lines = [HEADER + "\t".join(samples)]
    for chrom, position, ref, alt, info, *genotypes in map(str.split, rows):
        lines.append("\t".join([chrom, position, ".", ref, alt, ".", ".", info, "GT", *genotypes]))
    return "\n".join(lines) + "\n"


def records(text):
    return {name: "".join(lines) for name, *lines in map(str.split, text.split(">")[1:])}


def random_allele(rng, ref):
    return rng.choice([random_dna(rng, len(ref)), ref[0], ref + random_dna(rng, rng.randint(1, 4)),
                       ref[0] + random_dna(rng, 2) + ref[1:], ref[-1], random_dna(rng, rng.randint(1, 5)),
                       "*"])


def random_genotype(rng, ploidy, alleles):
    calls = ["." if rng.random() < 0.05 else str(rng.randrange(alleles)) for _ in range(ploidy)]
    return rng.choice("|||/").join(calls)


def random_rows(rng, chrom, letters):
    """Sites so close that many overlap, from the first letter to the last."""
    position = 0
    while position < len(letters):
        ref, info = letters[position:position + rng.choice((1, 1, 1, 2, 5))].upper(), "."
        alts = sorted({random_allele(rng, ref) for _ in range(rng.randint(1, 3))} - {ref}) or ["."]
        if rng.random() < 0.1:
            ref, alts = ref[0], [rng.choice(["<DEL>", "<DEL>", "<*>", "<NON_REF>"])]
            info = f"END={min(position + rng.randint(1, 9), len(letters))}"
        genotypes = [random_genotype(rng, 1 if (name, chrom) == ("male", "chr1") else ploidy,
                                     1 + len(alts) - alts.count("."))
                     for name, ploidy in PLOIDY.items()]
        yield " ".join([chrom, str(position + 1), ref, ",".join(alts), info, *genotypes])
        position += rng.choice((0, 0, 1, 1, 2, 3, 8))


class VcfTest(CommandTest):
    def haplotypes(self, *flags, variants="in.vcf"):
        done = self.run_rlcst("build", "-o", "x", "--reference", "ref.fa", "--vcf", variants, *flags)
        self.warnings = done.stderr
        return records(self.rlcst("extract", "x"))

    def prepare(self, seed):
        rng = random.Random(seed)
        contigs = {name: "".join(rng.choice((str.upper, str.lower))(random_dna(rng, 25, "AACCGGTTN"))
                                 for _ in range(24)) for name in ("chr1", "plain", "chr2")}
        self.write("ref.fa", contigs)
        self.write("in.vcf", vcf(PLOIDY, *random_rows(rng, "chr2", contigs["chr2"]),
                                 *random_rows(rng, "chr1", contigs["chr1"])))
        self.run_program("bcftools", "view", "-Oz", "-o", "in.vcf.gz", "in.vcf")
        self.run_program("bcftools", "index", "-f", "in.vcf.gz")

    def consensus(self, reference, *flags):
        found = {}
        for sample, ploidy in PLOIDY.items():
            for copy in range(1, ploidy + 1):
                text = self.run_program("bcftools", "consensus", "-f", reference, "-s", sample, "-H", copy,
                                        *flags, "in.vcf.gz").stdout
                found.update({f"{sample}#{copy}#{name.split(':')[0]}": letters
                              for name, letters in records(text).items()})
        return found

    @needs_bcftools
    def test_letters_equal_bcftools_consensus(self):
        for seed in range(SEEDS):
            self.prepare(seed)
            expected = self.consensus("ref.fa")
            self.assertEqual(list(self.haplotypes().items()), list(expected.items()), seed)
        self.assertTrue(self.read(self.build(expected)) == self.read("x"))
        for form in "zbu":
            self.run_program("bcftools", "view", f"-O{form}", "-o", "other", "in.vcf")
            self.assertEqual(self.haplotypes(variants="other"), expected, form)
            self.write("cut", self.read("other")[:-28])
            self.assert_fails(["build", "-o", "y", "--reference", "ref.fa", "--vcf", "cut"], "truncated")

    @needs_bcftools
    def test_a_region_equals_bcftools_on_that_part(self):
        for seed in range(SEEDS):
            self.prepare(seed)
            start, end = 100 + seed, 400 + 7 * seed
            self.run_program("samtools", "faidx", "-o", "part.fa", "ref.fa", f"chr2:{start}-{end}")
            os.remove(self.folder / "ref.fa.fai")
            # Versions of bcftools differ on records that start before the region.
            self.assertEqual(self.haplotypes("--region", f"chr2:{start}-{end}"),
                             self.consensus("part.fa", "-i", f"POS>={start}"), seed)

    def test_what_is_skipped_or_guessed_is_counted(self):
        self.write("ref.fa", {"chr1": "ACGTACGTAC"})
        self.write("in.vcf", vcf("ST", "chr1 1 A T . 0/1 1", "chr1 2 CGT C . 1|0 .", "chr1 3 G A,* . 1|1 0",
                                 "chr1 4 T * . 1|0 0", "chr1 6 N <INV> END=8 1|1 1",
                                 "chr1 9 A AGG . .|1 ./."))
        self.assertEqual(self.haplotypes(),
                         {"S#1#chr1": "ACACGTAC", "S#2#chr1": "TCATACGTAGGC", "T#1#chr1": "TCGTACGTAC"})
        for warning in ["calls that are missing.*: 3 in all", "unphased .*: 1 in all, as at chr1:1",
                        "calls of symbolic .*: 3 in all, as at chr1:6",
                        "calls that overlap .*: 1 in all, as at chr1:3"]:
            self.assertRegex(self.warnings, "in.vcf: " + warning)
        self.assertEqual(self.warnings.count("warning"), 4)

    def test_samples_and_genomes_can_be_chosen_and_added_to_an_index(self):
        self.write("ref.fa", {"chr1": "ACGTACGTAC", "chr2": "GGCC"})
        text = vcf("STU", "chr1 2 C T . 0|1 1|0 1|1")
        self.write("in.vcf", gzip.compress(text.replace("\n", "\r\n").encode()))
        self.assertEqual(self.haplotypes("--samples", "U,S", "--region", "chr1:2-3"),
                         {"S#1#chr1": "CG", "S#2#chr1": "TG", "U#1#chr1": "TG", "U#2#chr1": "TG"})
        self.assertEqual(self.haplotypes("--only", self.write("names", "T#2"), "--region", "chr2"),
                         {"T#2#chr2": "GGCC"})
        self.haplotypes()
        whole = self.read("x")
        self.haplotypes("--samples", self.write("samples", "S\n"))
        self.haplotypes("x", "--samples", "T,U")
        self.assertTrue(self.read("x") == whole)
        self.assert_fails(["build", "-o", "x", "x", "--reference", "ref.fa", "--vcf", "-"],
                          "'S#1' is already in x", stdin=text)

    def test_errors_give_the_place(self):
        self.write("ref.fa", {"chr1": "ACGTACGTAC", "chr2": "GGCC"})
        build = ["build", "-o", "x", "--reference", "ref.fa", "--vcf", "in.vcf"]
        for row, *mentions in [("chr1 5 AG A . 0|0", "REF is 'AG' at chr1:5", "ref.fa has 'AC'"),
                               ("chr2 4 CA C . 0|1", "REF is 'CA' at chr2:4"),
                               ("1 5 A G . 0|1", "no contig '1'; it has 'chr1'"),
                               ("chr2 5 A G . 0|1", "chr2:5 lies outside"),
                               ("chr1 1 A G . 0|1", "not sorted"),
                               ("chr1 5 A G . 0|2", "sample 'S' has an allele"),
                               ("chr1 5 A G . 0|1 0|1", "2 samples, and the header 1"),
                               ("chr1 5 A G .", "0 samples"),
                               ("chr1 5 A G . x|y", "malformed"),
                               ("chr1 5.0 A G . 0|1", "POS")]:
            self.write("in.vcf", vcf("S", "chr1 2 C T . 0|1", row))
            self.assert_fails(build, "in.vcf: line 9: ", *mentions)
        self.write("in.vcf", vcf("S", "chr1 2 C T . 0|1"))
        self.assert_fails([*build, "--samples", "Z"], "no sample 'Z'")
        self.assert_fails([*build, "--region", "chr3"], "ref.fa", "chr3")
        self.assert_fails(build[:-2], "--vcf", status=2)
        self.assert_fails([*build[:-1], "ref.fa"], "ref.fa: line 1: not VCF")
        self.assert_fails(["build", "-o", "in.vcf", *build[3:]], "both an input and the output")
        self.write("in.vcf", HEADER.rsplit("\t", 2)[0] + "\n")
        self.assert_fails(build, "no samples")

    def test_sites_with_more_alleles_than_a_byte_numbers(self):
        self.write("ref.fa", {"chr1": "AC"})
        for count in (100, 20_000):
            alts = ["A" + f"{number:b}".translate(str.maketrans("01", "GT")) for number in range(count)]
            self.write("in.vcf", vcf("ST", f"chr1 1 A {','.join(alts)} . {count}|0 3"))
            self.assertEqual(self.haplotypes(),
                             {"S#1#chr1": alts[-1] + "C", "S#2#chr1": "AC", "T#1#chr1": alts[2] + "C"})

    def test_alleles_and_gaps_longer_than_any_buffer(self):
        rng = random.Random(5)
        letters, inserted = random_dna(rng, 150_000), random_dna(rng, 70_000)
        self.write("ref.fa", {"chr1": letters})
        last = 32_768
        self.write("in.vcf", vcf("S", f"chr1 {last} {letters[last - 1]} N . 1",
                                 f"chr1 {last} {letters[last - 1]} {letters[last - 1]}{inserted} . 1",
                                 f"chr1 90001 {letters[90_000:130_000]} {letters[90_000]} . 1"))
        self.assertTrue(self.haplotypes("--kind", "fm")["S#1#chr1"] ==
                        letters[:last - 1] + "N" + inserted + letters[last:90_001] + letters[130_000:])


if __name__ == "__main__":
    unittest.main()

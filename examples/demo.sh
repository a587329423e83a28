#!/usr/bin/env bash
# From a fresh clone to answers on real genomes: installs what is missing, builds rlcst, indexes a collection,
# and asks which strains have a gene, what they all share and what sets one apart. It ends with a picture, and
# a look at the suffix tree behind the answers.
#
#   examples/demo.sh            five Staphylococcus aureus genomes from the package ragout-examples
#   examples/demo.sh FILE...    these sequence files
#
# RLCST names a command to use instead of building one, and RLCST_DEMO the folder for the results.
# RLCST_DEMO_GENOMES is where the package's genomes are looked for first.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

results=${RLCST_DEMO:-$project/build/demo}
packaged=usr/share/doc/ragout/examples/S.Aureus/references
installed=${RLCST_DEMO_GENOMES:-/$packaged}

# Slim images drop /usr/share/doc while installing, so the package is unpacked here instead.
unpack_genomes() (
    command -v apt-get >/dev/null && cd "$results" || return 1
    say "Fetching the genomes of the package ragout-examples"
    if ! apt-get download ragout-examples >/dev/null 2>&1; then
        as_root apt-get update >/dev/null 2>&1
        apt-get download ragout-examples >/dev/null 2>&1 || return 1
    fi
    dpkg-deb --fsys-tarfile ragout-examples_*.deb | tar -x "./$packaged" && rm -f ragout-examples_*.deb
)

# Five copies of 200,000 random letters, each with one substitution in a thousand. Only the first three have
# the letters from 50,001 to 52,000.
simulate_genomes() {
    mkdir -p "$results/simulated"
    (cd "$results/simulated" && awk 'function base() { return substr("ACGT", int(rand() * 4) + 1, 1) }
        BEGIN {
            srand(1)
            for (copy = 1; copy <= 5; copy++) print ">strain" copy >(copy ".fa")
            for (number = 0; number < 4000; number++) {
                for (line = ""; length(line) < 50;) line = line base()
                for (copy = 1; copy <= (number >= 1000 && number < 1040 ? 3 : 5); copy++) {
                    at = int(rand() * 750)
                    print (at < 50 ? substr(line, 1, at) base() substr(line, at + 2) : line) >(copy ".fa")
                }
            }
        }')
}

# Sets the genomes, and the gene to ask about: its name, and its place in one of them.
find_genomes() {
    gene=mecA gene_region='gi|29165615|ref|NC_002745.2|:45031-47037' odd_one=RF122 least=500
    about_gene="mecA, which makes S. aureus resistant to methicillin (MRSA)"
    if [[ -f $installed/COL.fasta.gz ]]; then
        genomes=("$installed"/*.fasta.gz)
    elif [[ -f $results/$packaged/COL.fasta.gz ]] || unpack_genomes; then
        genomes=("$results/$packaged"/*.fasta.gz)
    else
        say "The package ragout-examples cannot be had, so these genomes are SIMULATED"
        simulate_genomes
        genomes=("$results"/simulated/*.fa)
        gene=insert gene_region=strain1:50001-52000 odd_one=1 least=50 about_gene="a stretch of 2,000 bases"
    fi
}

# Prints a dot for each line of a command's output, and the output itself only if it fails.
with_dots() {
    local log=$results/build.log
    "$@" 2>&1 | tee "$log" | while read -r _; do printf .; done || { cat "$log" >&2 && return 1; }
    echo
}

# Shows a command of rlcst, with its files' names shortened, and runs it.
show() {
    echo "\$ rlcst ${*##*/}" >&2
    "$rlcst" "$@"
}

# The rows of a table, the largest first column first.
by_length() {
    sed '/^#/d' "$1" | sort -s -k1,1nr
}

show_longest() {
    sed -n '1{/^#/p}' "$1"
    by_length "$1" | sed -n 1,3p | cut -c 1-150
    echo "($(grep -vc '^#' "$1" || true) in all, in $1)"
}

show_gene() {
    say "Which strains have $about_gene?"
    "$rlcst" extract -i "$index" "$gene_region" | sed "1s/.*/>$gene/" >"$results/$gene.fa"
    show screen -q --matrix "$index" "$results/$gene.fa" | awk -F '\t' '
        NR == 1 { split($0, names) }
        NR == 2 {
            for (i = 2; i <= NF; i++)
                printf "  %-16s %s (%.0f%% of its 31-mers)\n", names[i], ($i >= 0.8 ? "has it" : "lacks it"), 100 * $i
        }'
}

show_core() {
    say "What do all of them share?"
    show mums -q "$index" >"$results/demo.mums"
    awk '{ bases += $1 } END {
        printf "%d stretches, of %d bases in all, occur exactly once in every strain (multi-MUMs).\n", NR, bases
    }' "$results/demo.mums"
    echo "The longest, each with its length, its offset in each strain and its strands:"
    by_length "$results/demo.mums" | sed -n 1,3p | cut -c 1-150
}

show_markers() {
    say "What sets $odd_one apart?"
    echo "$odd_one" >"$results/target.txt"
    show markers -q --min-length "${least:=50}" --targets "$results/target.txt" "$index" >"$results/markers.bed"
    awk -v least="$least" '$3 - $2 > most { most = $3 - $2; where = $1 ":" $2 + 1 "-" $3 } END {
        printf "%d regions of %d bases or more are in no other strain.", NR, least
        print NR ? " The longest has " most " bases, at " where "." : ""
    }' "$results/markers.bed"
}

# Prints one value from the index's statistics.
statistic() {
    "$rlcst" stats "$index" | awk -v key="$1" '$1 == key { print $2 }'
}

show_picture() {
    say "How do they line up?"
    local arrange=()
    if (($(statistic records) > $(statistic genomes))); then
        echo "Contigs come in any order, so they are first ordered and flipped to follow each other."
        arrange=(--arrange-all)
    fi
    show plot -q "${arrange[@]}" -o "$results/synteny.svg" "$index"
    echo "Open $results/synteny.svg in a browser."
}

# Takes two places where the longest repeat occurs, and asks the tree what their suffixes share.
show_ancestor() {
    local length record start places answer node depth leaves
    if ! read -r length _ record start < <(by_length "$results/repeats.tsv" | sed -n 1p); then
        echo "No string of 20 letters or more occurs twice."
        return
    fi
    places=$("$rlcst" tree "$index" -e "locate $record:$((start + 1))-$((start + length)) 2" | tr '\t' ' ')
    echo "\$ rlcst tree ${index##*/} -e 'lca $places' -e 'label . 60'"
    answer=$("$rlcst" tree "$index" -e "lca $places" -e 'label . 60')
    echo "$answer"
    read -r node depth leaves <<<"$answer"
    echo "The LCA is the node $node, with string depth $depth and $leaves leaves."
}

if [[ ${1-} == -h || ${1-} == --help ]]; then
    sed -n '2,/^[^#]/s/^# \?//p' "${BASH_SOURCE[0]}"
    exit
fi

mkdir -p "$results"
rlcst=${RLCST:-$project/build/rlcst}
if [[ -z ${RLCST-} ]]; then
    install_packages "${build_packages[@]}"
    say "Compiling rlcst, which takes about a minute"
    quietly cmake -S "$project" -B "$project/build"
    with_dots cmake --build "$project/build" --target rlcst_command --parallel "$cores"
fi
genomes=("$@")
(($#)) || find_genomes
index=$results/demo.rlcst

say "Indexing ${#genomes[@]} files"
show build -o "$index" "${genomes[@]}"

[[ -z ${gene-} ]] || show_gene
if (($(statistic genomes) > 1)); then
    odd_one=${odd_one:-$("$rlcst" stats --genomes "$index" | sed -n 2p | cut -f 1)}
    show_core
    show_markers
    show_picture
else
    echo "Comparisons take two genomes or more."
fi

say "For programmers: the suffix tree behind these answers"
show stats "$index" | grep -E '^(genomes|symbols|runs|bits_per_symbol)\s'
show repeats -q -l 20 "$index" >"$results/repeats.tsv"
show_longest "$results/repeats.tsv"
show_ancestor

say "Done. The command is $rlcst, and the index is $index."
echo "docs/tutorial.md and docs/cookbook.md go on from here."

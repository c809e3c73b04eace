#!/usr/bin/env bash
# Runs `vo` on work of two sizes, one ten times the other, and prints how time and memory grow.
# Usage: benchmarks/scaling.sh [PATH-TO-VO]. It needs GNU time. With no path it builds the release `vo`.
set -euo pipefail
vo=${1:-}
if [ -z "$vo" ]; then
    root=$(dirname "$0")/..
    cargo build --quiet --release --manifest-path "$root/Cargo.toml" -p vo-cli
    vo=${CARGO_TARGET_DIR:-$root/target}/release/vo
fi
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# Prints the least processor seconds and peak KiB of five runs of `vo eval ARGUMENTS`, which must print EXPECTED.
measure() {
    local expected=$1 TIMEFORMAT='%3U %3S'
    shift
    for _ in 1 2 3 4 5; do
        { time command time -f %M -o "$scratch/peak" "$vo" eval "$@" >"$scratch/result" 2>&3; } 3>&2 2>"$scratch/time"
        if [ "$(cat "$scratch/result")" != "$expected" ]; then
            echo "vo eval $*: the result is not $expected" >&2
            exit 1
        fi
        paste "$scratch/time" "$scratch/peak"
    done | awk 'NR == 1 || $1 + $2 < s { s = $1 + $2 } NR == 1 || $3 < m { m = $3 } END { print s, m }'
}

idle=$(measure 1 1)

# Prints the row NAME for the measures SMALL and LARGE, each less what an idle `vo` takes.
row() {
    echo "$idle $2 $3" | awk -v name="$1" '{
        s = $3 - $1; m = ($4 - $2) / 1024; S = $5 - $1; M = ($6 - $2) / 1024
        printf "| %s | %.3f s | %.2f s | %.1f | %.1f MiB | %.0f MiB | %.1f |\n", name, s, S, S / s, m, M, M / m
    }'
}

# NAME SIZE EXPRESSION: the expression gives back its variable `n`.
loop() {
    local prelude='fn times(i, x, f) = if i == 0 then x else times(i - 1, f(x, i), f);' small large
    small=$(measure $(($2 / 10)) -n --var "n=$(($2 / 10))" "$prelude $3")
    large=$(measure "$2" -n --var "n=$2" "$prelude $3")
    row "$1" "$small" "$large"
}

# NAME SIZE MAKER EXPRESSION: the expression gives back the `n` for which MAKER made its input.
record() {
    local measures=() n
    for n in $(($2 / 10)) "$2"; do
        "$vo" eval -n --max-memory 4GiB --var "n=$n" "$3" >"$scratch/input.json"
        measures+=("$(measure "$n" "$4" "$scratch/input.json")")
    done
    row "$1" "${measures[@]}"
}

echo '| work, at its full size | time at a tenth | time | growth | memory at a tenth | memory | growth |'
echo '|---|--:|--:|--:|--:|--:|--:|'
loop 'a string built in 4 million turns' 4000000 \
    "times(n, '', (s, _) => s + 'crème').length / 5"
loop 'an array built in 4 million turns' 4000000 \
    'times(n, [], (a, i) => a.append(i)).length'
loop 'an object built in a million turns' 1000000 \
    'times(n, {}, (o, i) => o.append(i.asText, i)).names().length'
walk='fn walk(x, seen) = if x.isEmpty then seen else walk(x.skip(1), seen + 1);'
loop 'an array of 2 million walked by `skip(1)`' 2000000 \
    "$walk walk(VO.range(0, n).asArray, 0)"
loop 'a string of 2 million emoji walked by `skip(1)`' 2000000 \
    "$walk walk(times(n, '', (s, _) => s + '😀'), 0)"
loop 'a string of 2 million emoji read by index' 2000000 \
    "let s = times(n, '', (s, _) => s + '😀'); VO.range(0, n).count(i => s[i] == 128512)"
record 'an input of a million names, each looked up' 1000000 \
    "VO.range(0, n).map(i => ['name' + i.asText, i]).asArray.asObject" \
    '$.names().count(name => $[name] >= 0)'
# An element is 100 bytes of JSON. Counting the values of each makes `vo` build all of it.
record 'one record of 100 MB, built whole' 1000000 \
    "{items: VO.range(0, n).map(i => {id: 1000000 + i, price: 19.95, note: 'left with the neighbour at number 12, as was asked for on the door'.take(64)}).asArray}" \
    'items.count(item => item.values().length == 3)'

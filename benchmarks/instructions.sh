#!/usr/bin/env bash
# Counts the instructions of VO's side of each benchmark row. Given another checkout, it counts that too,
# and fails if a row here takes over 5% more. It needs Valgrind, and builds none of the peers.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

# Builds this checkout's counter against the crates of the checkout $1, and runs it.
count() {
    local root package
    root=$(cd "$1" && pwd)
    package=$root/target/instructions
    mkdir -p "$package"
    cp "$root/Cargo.lock" "$package"
    cat >"$package/Cargo.toml" <<EOF
package = { name = "instructions", edition = "2024" }
bin = [{ name = "instructions", path = "$here/src/bin/instructions.rs" }]
workspace = {}

[dependencies]
anyhow = "1"
fastrand = "2.5"
vo-crlf = { path = "$root/vo-crlf", default-features = false }
vo-value = { path = "$root/vo-value" }
EOF
    (cd "$root" && cargo build --release --package vo-cli --target-dir target)
    (cd "$package" && cargo run --release --target-dir target -- "$root/target/release/vo")
}

ours=$(count "$here/..")
if [ $# -eq 0 ]; then
    echo "$ours"
    exit
fi
theirs=$(count "$1")
paste <(echo "$theirs") <(echo "$ours") | awk -F '\t' '
    BEGIN { print "| row | there | here | change |\n|---|--:|--:|--:|" }
    { printf "| %s | %.0f | %.0f | %+.1f%% |\n", $1, $2, $4, 100 * ($4 / $2 - 1) }
    $4 > 1.05 * $2 { slower = 1 }
    END { exit slower }'

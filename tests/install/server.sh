# shellcheck shell=bash
# A temporary folder, $work, and a server at $url. Both go when the script that sources this file ends.

work=$(mktemp -d)
server=
passed=0

finish() {
    local status=$?
    if ((status)); then tail -n 40 "$work"/{server.log,output} >&2 || true; fi
    if [[ $server ]] && kill "$server"; then wait "$server" || true; fi
    rm -rf "$work"
    echo "$(basename "$0"): $passed passed, $((status != 0)) failed"
}
trap finish EXIT

# start_server PROGRAM [FLAG...]
start_server() {
    mkdir "$work/empty"
    (cd "$work/empty" && exec "$1" serve --listen 127.0.0.1:0 "${@:2}") >"$work/server.log" 2>&1 &
    server=$!
    for _ in {1..150}; do
        sleep 0.2
        url=$(sed -n 's|^Listening on \(http://[0-9.:]*\).*|\1|p' "$work/server.log")
        if [[ $url ]]; then return; fi
    done
    echo "the server did not start" >&2
    exit 1
}

# Fails unless a line of $work/output matches the pattern.
expect() {
    if ! grep -qE -- "$1" "$work/output"; then
        echo "no line matches $1" >&2
        exit 1
    fi
    passed=$((passed + 1))
}

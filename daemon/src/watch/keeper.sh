#!/bin/sh
# Runs the script in $1, and ends it with all that it started when the watcher says so.
#
# Standard input is a socket to the watcher. We send the script's exit status. A line from the
# watcher asks for SIGTERM, and the end of the stream for SIGKILL. The stream ends however the
# watcher does, so not even `kill -9` leaves an orphan.
#
# We lead a process group. On Linux we also adopt every process below us whose parent ends, so one
# that leaves the group or forks twice is still among our descendants.

# Lists the descendants of process $1, parents first, without the listener's own.
descendants() {
    # shellcheck disable=SC2013 # The file holds words.
    for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do
        if [ "$child" != "$listener" ]; then
            echo "$child"
            descendants "$child"
        fi
    done
}

# shellcheck disable=SC2086 # Each process id is a word.
listen() {
    trap '' HUP INT TERM
    listener=$(exec /bin/sh -c 'echo $PPID')
    read -r _
    found=$(descendants $$)
    # Elsewhere, the group is all that leads to a process whose parent has ended.
    [ -e /proc/$$/task/$$/children ] || kill -s TERM 0
    kill -s TERM $found
    read -r _
    # A process can start another while we list them, and one of another user cannot be killed.
    for _ in 1 2 3 4 5 6 7 8; do
        found=$(descendants $$)
        [ -n "$found" ] || break
        kill -s KILL $found
    done
    kill -s KILL 0
}

# Only the script writes to standard error.
exec 3>&2 2>/dev/null 4<&0 </dev/null
trap : HUP INT TERM PIPE
listen <&4 >/dev/null 3>&- &
# Outside the terminal's own group, reading from the terminal would suspend it.
(exec /bin/sh -c "$1" 2>&3 3>&- 4<&-)
echo $? >&4
until wait; do :; done

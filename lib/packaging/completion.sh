#!/usr/bin/env bash
# Writes the bash completion of the command at this path, from its --help.
set -euo pipefail

name=$(basename "$1")
# A script whose interpreter is missing completes file names only.
help=$("$1" --help 2>/dev/null) || help=
options=$(sed -n -E 's/^  (-., |    )(--[[:alnum:]-]+).*/\2/p' <<<"$help" | paste -s -d ' ' -)

cat <<END
_unisigma_$name() {
    local word=\${COMP_WORDS[COMP_CWORD]}
    COMPREPLY=()
    if [[ \$word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W '$options' -- "\$word")
    fi
}
complete -o bashdefault -o default -F _unisigma_$name $name
END

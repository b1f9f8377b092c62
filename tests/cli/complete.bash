#!/usr/bin/env bash
# complete.bash SCRIPT LINE...: prints what bash offers at the end of each line, one line for each.
# shellcheck disable=SC1090,SC1091
source "$1"
for folder in /usr/share /usr/local/share; do
  [[ ! -f $folder/bash-completion/completions/git ]] || source "$folder/bash-completion/completions/git"
done
for COMP_LINE in "${@:2}"; do
  read -ra COMP_WORDS <<<"${COMP_LINE//=/ = }"
  [[ $COMP_LINE != *' ' ]] || COMP_WORDS+=('')
  COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) COMP_POINT=${#COMP_LINE} COMPREPLY=()
  [[ $(complete -p "${COMP_WORDS[0]}") =~ -F\ ([^ ]+) ]] && "${BASH_REMATCH[1]}"
  echo "${COMPREPLY[*]}"
done

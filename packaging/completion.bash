#!/usr/bin/env bash
# Completes baht and baht-server in bash, and in zsh after `bashcompinit`. It asks the programs
# themselves, so it knows every command, flag and sequence that they do.

# The first word of each indented line of some help, and of "-h,--help" the long form.
_baht_listed() {
  "$@" --help 2>/dev/null | sed -n 's/^  \(-[a-z],\)\{0,1\}\([-a-z][-a-z]*\)\( .*\)\{0,1\}$/\2/p'
}

_baht() {
  local program=$1 word=$2 previous=$3 words=
  if [[ $program == *baht-server ]]; then
    [[ $word == -* ]] && words=$(_baht_listed "$program")
  elif ((COMP_CWORD == 1)); then
    words=$(_baht_listed "$program" | grep -vx baht)
  elif [[ $word == -* ]]; then
    words=$(_baht_listed "$program" "${COMP_WORDS[1]}")
  elif [[ $previous == -* ]]; then
    words=$("$program" --choices "${COMP_WORDS[1]}" "$previous" 2>/dev/null)
  else
    words="$(BAHT_SERVER='' "$program" sequences --format csv --columns name 2>/dev/null | tail -n +2)"
  fi
  # Where nothing matches, the shell goes on to file names.
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _baht baht baht-server

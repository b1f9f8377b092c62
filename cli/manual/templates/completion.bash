# shellcheck shell=bash
# Completion for git-stoa. git's own completion calls _git_stoa after `git stoa`.

# Offers the arguments that continue $word. They are never expanded, as a ref may have any name.
__git_stoa_offer() {
  local candidate
  for candidate; do
    if [[ $candidate == "$word"* ]]; then COMPREPLY+=("$stem$candidate"); fi
  done
}

# Leaves COMPREPLY empty where a file name fits, so that bash offers those.
_git_stoa() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} command='' stem='' paths='' at=1
  local -a commands options candidates
  local -A values
  COMPREPLY=()
  compopt +o nospace 2>/dev/null

  if [[ ${COMP_WORDS[0]} != *git-stoa ]]; then
    while ((at < COMP_CWORD)) && [[ ${COMP_WORDS[at++]} != stoa ]]; do :; done
  fi
  for (( ; at < COMP_CWORD; ++at)); do
    case ${COMP_WORDS[at]} in
    --) paths=yes ;;
    -C) ((++at)) ;;
    -*) ;;
    *) command=${command:-${COMP_WORDS[at]}} ;;
    esac
  done

  # @TABLE@

  # bash cuts --color=al into three words.
  if [[ $word == = ]]; then
    before+="=" word=
  elif [[ $before == = ]]; then
    before="${COMP_WORDS[COMP_CWORD - 2]}="
  fi

  if [[ -n $paths || $before == -C || ($before == -* && -n ${values[$before]-} && $before != *=) ]]; then
    return
  elif [[ $before == -*= ]]; then
    read -ra candidates <<<"${values[$before]-}"
  elif [[ $word == -* ]]; then
    candidates=("${options[@]}")
    if [[ -z $command ]]; then candidates=(-C --help --version); fi
  elif [[ -z $command || $command == help ]]; then
    candidates=("${commands[@]}")
  elif [[ $command == grep || $command == log ]]; then
    if [[ $word =~ ^(.*\.\.|\^)(.*) ]]; then stem=${BASH_REMATCH[1]} word=${BASH_REMATCH[2]}; fi
    mapfile -t candidates < <(git for-each-ref --format='%(refname:short)' 2>/dev/null)
    candidates+=(HEAD)
  fi
  __git_stoa_offer "${candidates[@]}"
}

complete -o bashdefault -o default -F _git_stoa git-stoa

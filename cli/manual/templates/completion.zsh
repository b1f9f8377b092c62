#compdef git-stoa
#description search all of a repository's history

# @TABLE@

__git-stoa_revisions_or_paths() {
  # $passed_dashes is set by the caller, because _arguments drops the `--` from $words.
  if (( passed_dashes )); then
    _files
  else
    local -a refs=(HEAD ${(f)"$(git for-each-ref --format='%(refname:short)' 2>/dev/null)"}) expl
    compset -P '(*..|\^)'
    _wanted revisions expl revision compadd -a refs
  fi
}

local curcontext=$curcontext state state_descr line
local -A opt_args
local -a specifications
local -i passed_dashes=$(( ${words[(i)--]} < CURRENT )) result=1

_arguments -C \
  '*-C[Run as if started in DIR]:DIR:_directories' \
  '(- : *)--version[Show the version]' \
  '(- : *)'{-h,--help}'[Show help]' \
  '(-): :->command' \
  '(-)*:: :->rest' && result=0

case $state in
  command) _describe -t commands command summaries && result=0 ;;
  rest)
    __git-stoa_specify $words[1]
    case $words[1] in
      grep | log) specifications+=('*: :__git-stoa_revisions_or_paths') ;;
      trace) specifications+=(':FILE:_files' '*: :__git-stoa_revisions_or_paths') ;;
      help) specifications+=(': :_describe -t commands command summaries') ;;
    esac
    (( $#specifications )) && _arguments -s -S $specifications && result=0
    ;;
esac
return result

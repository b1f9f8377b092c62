# Completion for git-stoa.

# Whether the command is among the arguments, where "" stands for none so far.
function __git_stoa_in
    set -l words (commandline -opc)[2..]
    while test "$words[1]" = -C
        set words $words[3..]
    end
    contains -- "$words[1]" $argv
end

function __git_stoa_revisions
    set -l stem (string match -r -- '^(?:.*\.\.|\^)' (commandline -ct))
    printf '%s\n' "$stem"HEAD "$stem"(git for-each-ref --format='%(refname:short)' 2>/dev/null)
end

complete -c git-stoa -n 'not __git_stoa_in trace; and not contains -- -- (commandline -opc)' -f
complete -c git-stoa -n '__git_stoa_in grep log; and not contains -- -- (commandline -opc)' -a '(__git_stoa_revisions)'
complete -c git-stoa -n '__git_stoa_in ""' -s C -x -a '(__fish_complete_directories)' -d 'Run as if started in DIR'
complete -c git-stoa -n '__git_stoa_in ""' -l version -d 'Show the version'
complete -c git-stoa -n '__git_stoa_in ""' -s h -l help -d 'Show help'
# @TABLE@

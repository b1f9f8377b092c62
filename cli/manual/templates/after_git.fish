# Makes `git stoa` complete as git-stoa does, which not every version of fish arranges by itself.

function __git_stoa_after_git
    set -l words (commandline -opc)
    set -e words[1..(contains -i -- stoa $words)]
    complete -C (string join -- ' ' git-stoa (string escape -- $words) (commandline -ct))
end

complete -c git -f -n 'functions -q __fish_git_using_command; and __fish_git_using_command stoa' -a '(__git_stoa_after_git)'

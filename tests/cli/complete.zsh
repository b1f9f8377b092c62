# complete.zsh FOLDER LINE...: types each line and a tab into an interactive zsh, and prints what it became.
zmodload zsh/zpty
export FOLDER=$1 RESULTS=$HOME/completed
>$HOME/.zshrc <<'END'
fpath=($FOLDER $fpath)
autoload -U compinit && compinit -u -D
record() { print -r -- $BUFFER >>$RESULTS; BUFFER=; }
zle -N record
bindkey -e '^B' record
PS1=ready
END
zpty shell zsh -d -i
zpty -r shell screen '*ready*'
for line in $argv[2,-1]; zpty -w -n shell $line$'\t\C-b'
zpty -w shell exit
zpty -r shell >/dev/null
cat $RESULTS

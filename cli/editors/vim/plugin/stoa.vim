" Search all of a git repository's history with git-stoa. See :help stoa.

if exists('g:loaded_stoa') || !(has('nvim-0.5') || has('patch-8.2.0000') && has('job'))
  finish
endif
let g:loaded_stoa = 1

" Without -bar and file completion, every character of the argument is the snippet's.
command! -nargs=? -range -complete=custom,stoa#query#complete Stoa
      \ call stoa#search(<q-args>, <range> ? [<line1>, <line2>] : [])
command! -bar StoaStory call stoa#story()
command! -bar StoaStop call stoa#stop()

nnoremap <silent> <Plug>(stoa) :<C-U>Stoa<CR>
xnoremap <silent> <Plug>(stoa) :Stoa<CR>
nnoremap <silent> <Plug>(stoa-story) :<C-U>StoaStory<CR>

augroup stoa
  autocmd!
  autocmd BufReadCmd stoa://* ++nested call stoa#version#read()
augroup END

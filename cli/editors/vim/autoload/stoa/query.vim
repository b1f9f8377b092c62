" What :Stoa was asked for.

let s:flags = ['-i', '-w', '-E', '--ignore-space', '--reflog', '--lost']
let s:option = '\C^\%(' . join(s:flags, '\|') . '\|--fuzzy\%(=\| \+\)\d\+\|--path=\S\+\|--\)\%( \+\|$\)'

function! stoa#query#complete(...) abort
  return join(s:flags + ['--fuzzy', '--path='], "\n")
endfunction

" Returns {options, paths, snippet} or {error}. The range is [first, last], or empty.
function! stoa#query#parse(arguments, range) abort
  let [l:options, l:paths, l:rest] = [[], [], a:arguments]
  while l:rest =~# s:option
    let l:words = split(matchstr(l:rest, s:option))
    let l:rest = l:rest[matchend(l:rest, s:option):]
    if l:words == ['--']
      break
    elseif l:words[0] =~# '^--path='
      call add(l:paths, ':(top)' . l:words[0][7:])
    else
      let l:options += l:words
    endif
  endwhile
  if !empty(a:range) && l:rest !=# ''
    return {'error': 'give a range or a snippet, not both'}
  endif
  let l:snippet = !empty(a:range) ? s:selected(a:range) : l:rest !=# '' ? l:rest : expand('<cword>')
  return l:snippet ==# '' ? {'error': 'there is nothing to search for'} :
        \ {'options': l:options, 'paths': l:paths, 'snippet': l:snippet}
endfunction

" The characters of the last Visual selection if the range is its own, and otherwise whole lines.
function! s:selected(range) abort
  let l:lines = getline(a:range[0], a:range[1])
  if visualmode() ==# 'v' && a:range == [line("'<"), line("'>")]
    let l:end = col("'>") - 1
    if &selection !=# 'exclusive'
      let l:end += len(matchstr(l:lines[-1], '.', l:end))
    endif
    let l:lines[-1] = strpart(l:lines[-1], 0, l:end)
    let l:lines[0] = strpart(l:lines[0], col("'<") - 1)
  endif
  return join(l:lines, "\n")
endfunction
